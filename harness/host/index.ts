export type {
  AssumedRange,
  CheckedShader,
  CheckResult,
  Finding,
  FindingKind,
  Fix,
  Pictures,
  Remark,
} from '../shared/check/findings.js';
export type { Progress } from '../shared/job.js';
export type {
  Api,
  DeviceInfo,
  Failure,
  FunctionResult,
  Report,
  Timing,
  VariantTiming,
} from '../shared/report/schema.js';
export { type CheckOptions, check } from './check/check.js';
export { readReport, saveHtml, saveReport } from './report/files.js';
export type { Driver } from './routes/launch/choice.js';
export type { Server } from './routes/server.js';
export type { GridOptions, GridResult, RunOptions, ServeOptions, ValidateOptions } from './validate.js';
export { bench, serve, validate, validateOnGrid } from './validate.js';
