// Plain data only. The page imports this file with `?built`, and gets the values without the readers and writers.
import { FORMATS, formatsWhere, type ExportFormat } from './formats.ts';

/** The title of each format that is written. */
export const EXPORT_FORMATS = Object.fromEntries(
  formatsWhere(({ write }) => write).map((id) => [id, FORMATS[id].title ?? FORMATS[id].name]),
) as Readonly<Record<ExportFormat, string>>;

/** The names of the formats that are read. */
export const OPENED_FORMATS: readonly string[] = formatsWhere(({ read, holdsTables }) => read ?? holdsTables).map(
  (id) => FORMATS[id].name,
);
