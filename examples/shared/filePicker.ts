import { type Model, readModel } from './model.js';
import { type Files, PickedGltf } from './PickedGltf.js';
import { createButton, element, showError, showMessage } from './page.js';

async function addEntry(entry: FileSystemEntry, files: Files): Promise<void> {
  if (entry.isFile) {
    const file = await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
    files.set(entry.fullPath.slice(1), file);
    return;
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  // A reader gives a large folder a part at a time.
  for (;;) {
    const entries = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    if (entries.length === 0) return;
    await Promise.all(entries.map((child) => addEntry(child, files)));
  }
}

const filesOf = (list: Iterable<File>): Files =>
  new Map([...list].map((file) => [file.webkitRelativePath || file.name, file]));

async function droppedFiles({ items, files: list }: DataTransfer): Promise<Files> {
  // These can be had only during the event.
  const entries = [...items].flatMap((item) => item.webkitGetAsEntry() ?? []);
  if (!entries.some((entry) => entry.isDirectory)) return filesOf(list);
  const files: Files = new Map();
  await Promise.all(entries.map((entry) => addEntry(entry, files)));
  return files;
}

/**
 * Lets the user open a glTF, by the buttons that it puts in `.picker` or by dropping files or a folder on the page.
 * @param open Shows the model, and may add to its warnings. What it throws is shown as an error.
 */
export function pickGltf(open: (model: Model) => Promise<void> | void): void {
  const picker = element('.picker');
  let queue = Promise.resolve();

  /** One at a time, so that the last choice is the one that stays. */
  function take(files: Files | Promise<Files>): void {
    picker.ariaBusy = 'true';
    queue = queue.then(async () => {
      picker.ariaBusy = 'true';
      showMessage('Opening…');
      try {
        const model = await readModel(await PickedGltf.among(await files));
        await open(model);
        showMessage(model.warnings.join('\n'), 'warning');
      } catch (error) {
        showError(error);
      }
      picker.ariaBusy = 'false';
    });
  }

  for (const [text, webkitdirectory] of [['Open glTF files', false] as const, ['Open a folder', true] as const]) {
    const input = document.createElement('input');
    Object.assign(input, { type: 'file', multiple: true, hidden: true, webkitdirectory });
    input.addEventListener('change', () => {
      if (input.files?.length) take(filesOf(input.files));
      // So that choosing the same file again is a change.
      input.value = '';
    });
    picker.append(
      createButton(text, () => input.click()),
      input,
    );
  }

  for (const type of ['dragover', 'dragleave', 'drop'] as const) {
    addEventListener(type, (event) => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      document.body.classList.toggle('dropping', type === 'dragover');
      if (type === 'drop') take(droppedFiles(event.dataTransfer));
    });
  }
}
