const MOST_MATCHES = 60;

/** The first items whose text holds every word of the query, with an exact match before the others. */
export function firstMatches<Item>(items: Iterable<Item>, query: string, textOf: (item: Item) => string): Item[] {
  const wanted = query.trim().toLowerCase();
  const words = wanted.split(/\s+/);
  const found: Item[] = [];
  for (const item of items) {
    const text = textOf(item).toLowerCase();
    if (text === wanted) found.unshift(item);
    else if (found.length < MOST_MATCHES && words.every((word) => text.includes(word))) found.push(item);
    else if (found.length >= MOST_MATCHES && wanted === '') break;
  }
  return found;
}
