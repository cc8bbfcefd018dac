import type { Model } from '../model/model.ts';
import type { Keeps } from './keeps.ts';
import type { Project, SourceFile } from './project.ts';

/** How a file begins. */
export interface FileStart {
  readonly bytes: Uint8Array;
  /** The first words after any leading comments. */
  readonly opening: string;
  /** The name of an XML file's root element, in lower case and without its prefix. */
  readonly root?: string;
}

export interface ReadModel {
  readonly model: Model;
  /** What the import changed or left out. */
  readonly report: string[];
  /** The path of the file that names the model's databases. */
  readonly dataInterface?: string;
}

export type Content = string | Uint8Array;

/** A file with others that go beside it. Each of those is named as the first, with its suffix added. */
export interface SeveralFiles {
  readonly main: Content;
  readonly bySuffix: Readonly<Record<string, Content>>;
}

/** All that Relata knows of one file format. */
export interface Format {
  readonly name: string;
  /** What the export menu and the command line's help call it, if not by its name. */
  readonly title?: string;
  readonly detect?: (start: FileStart) => boolean;
  /** These pick the format when the content says nothing, so that its reader tells what is wrong and where. */
  readonly extensions?: readonly string[];
  readonly read?: (file: SourceFile, project: Project) => ReadModel;
  /** Its files hold tables and no model. They are read together, against the model, in data/sources.ts. */
  readonly holdsTables?: boolean;
  /** Adds to `report` what it has to change. What it cannot hold at all is reported from `keeps`. */
  readonly write?: (model: Model, report: string[]) => Content | SeveralFiles | Promise<Content | SeveralFiles>;
  /** Absent for an extract, such as a drawing, which nobody takes for the model. */
  readonly keeps?: Keeps;
  /** Its own tool piles up the nodes of a file that has no positions. */
  readonly needsPositions?: boolean;
}
