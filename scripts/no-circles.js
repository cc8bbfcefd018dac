// An ESLint rule against import circles. The published rules pass over imports of types, which tangle files as much.
import { existsSync, readFileSync, statSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import typescript from 'typescript';

const known = new Map();

function importsOf(file) {
  if (!/\.tsx?$/.test(file) || !existsSync(file)) return [];
  const changed = statSync(file).mtimeMs;
  if (known.get(file)?.changed !== changed) {
    const names = typescript.preProcessFile(readFileSync(file, 'utf8')).importedFiles.map(({ fileName }) => fileName);
    known.set(file, { changed, files: names.filter(isRelative).map((name) => resolve(dirname(file), name)) });
  }
  return known.get(file).files;
}

const isRelative = (name) => typeof name === 'string' && name.startsWith('.');

function shortestPath(start, goal) {
  const paths = new Map([[start, [start]]]);
  for (const [file, path] of paths) {
    if (file === goal) return path;
    for (const next of importsOf(file)) if (!paths.has(next)) paths.set(next, [...path, next]);
  }
  return undefined;
}

export const noCircles = {
  create: (context) => ({
    'ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration'(node) {
      const { filename, cwd } = context;
      const name = node.source?.value;
      const path = isRelative(name) && shortestPath(resolve(dirname(filename), name), filename);
      if (path)
        context.report({ node, message: `Import circle: ${path.map((file) => relative(cwd, file)).join(' → ')}` });
    },
  }),
};
