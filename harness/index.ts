export type { Progress } from './device/job.js';
export { readReport, saveHtml, saveReport } from './report/files.js';
export type { DeviceInfo, Failure, FunctionResult, Report, Timing, VariantTiming } from './report/schema.js';
export type { Driver } from './routes/launch/drivers.js';
export type { Server } from './routes/server.js';
export type { GridOptions, GridResult, RunOptions, ServeOptions, ValidateOptions } from './validate.js';
export { bench, serve, validate, validateOnGrid } from './validate.js';
