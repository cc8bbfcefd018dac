import type { Inquiry } from '../inquiry.ts';
import type { Names } from '../names.ts';
import type { Shape } from '../shapes.ts';

/** A request is plain data in the model's ids. The result stays in the reasoner, and is cut to a view or an answer. */
export interface Analysis<Request, Result, View> {
  run(request: Request, inquiry: Inquiry): Promise<Result>;
  /** What the page shows, as data that can leave a worker. */
  view(result: Result, inquiry: Inquiry): View | Promise<View>;
}

/** How the library and the command line ask for an analysis, and what they get. */
export interface QueryForm<Request, Result, Key extends string, Given, Json> {
  /** In the query. In the answer, the key is the analysis's name in the table. */
  readonly key: Key;
  readonly shape: Shape<Given>;
  /** Comes before any grounding, so it is the place for a quick refusal. */
  request(given: Given, names: Names): Request;
  answer(result: Result, inquiry: Inquiry, warn: (warning: string) => void): Json | Promise<Json>;
  /** For a terminal. */
  print(json: Json): Section;
  /** In place of `JSON.stringify`. */
  stringify?(json: Json): string;
}

export interface Section {
  readonly title: string;
  readonly rows: readonly string[];
}

/** Where a ranking ends. */
export const MOST_RANKED = { inPage: 30, inTerminal: 15 };

/** An analysis with no query form is the page's alone. */
export function defineAnalysis<Request, Result, View>(
  analysis: Analysis<Request, Result, View>,
): Analysis<Request, Result, View>;
export function defineAnalysis<Request, Result, View, const Key extends string, Given, Json>(
  analysis: Analysis<Request, Result, View>,
  query: QueryForm<Request, Result, Key, Given, Json>,
): Analysis<Request, Result, View> & { readonly query: QueryForm<Request, Result, Key, Given, Json> };
export function defineAnalysis(analysis: object, query?: object): object {
  return query ? { ...analysis, query } : analysis;
}

export const printStates = (states: Readonly<Record<string, string>>): string[] =>
  Object.entries(states).map(([name, state]) => `${name} = ${state}`);
