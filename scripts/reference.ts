import { writeFileSync } from 'node:fs';
import { loadCatalogue } from '../codegen/backends/catalogue.js';
import { referencePage } from './docs/reference.js';

writeFileSync(new URL('../docs/reference.md', import.meta.url), referencePage(loadCatalogue()));
