export const isTextTable = (path: string): boolean => /\.(csv|tsv|tab|txt)$/i.test(path);
