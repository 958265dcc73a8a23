import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import type { Report } from '../../shared/report/schema.js';
import { saveReport } from '../report/files.js';

const MAX_DEVICE_LENGTH = 40;
/** What Chromium puts around a GPU's own name. */
const WRAPPING = /ANGLE( Metal Renderer)?|Vulkan [\d.]+|Direct3D11.*|OpenGL.*|\((0x|TM).*?\)/g;

/** Saves a report under a new name, made of the time, plain letters from the device's name, and chance. */
export function saveInFolder(folder: string, report: Report): string {
  const time = new Date().toISOString().replace(/[-:]|\..*/g, '');
  const { name, renderer } = report.device;
  const words = (name ?? renderer.replace(WRAPPING, '')).toLowerCase().match(/[a-z0-9]+/g) ?? ['device'];
  const device = words.join('-').slice(0, MAX_DEVICE_LENGTH).replace(/-$/, '');
  const path = join(folder, `${time}-${device}-${randomBytes(4).toString('hex')}.json`);
  saveReport(path, report);
  return path;
}
