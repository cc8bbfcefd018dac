const SCALED = '[kmcdµμnMG]?(g|m|l|L|s|W|Wh|V|A|J|N|Pa|Hz|B|mol|cal)';
const SHORT = 't|h|ha|d|min|sec|hr|yr|ft|in|mi|lb|oz|mph|ppm|bpm|mmHg|hPa|bar|psi|dB|K|°[CF]?|deg[CF]?|pc|pt';
const MONEY_AND_SHARES = '[%‰$€£¥]|USD|EUR|GBP|CHF';
const WORDS = 'year|month|week|day|hour|minute|second|point|percent|unit|count|meter|metre';
const UNIT = new RegExp(`^(${SCALED}|${SHORT}|${MONEY_AND_SHARES}|${WORDS})s?(\\^?-?[123]|[²³])?$`);

/** Whether a text names a unit of measure, such as "kg", "in days" or "m/s²", or is in brackets as units often are. */
export function isUnit(text: string): boolean {
  const isKnown = (part: string): boolean => UNIT.test(part) || (part.length > 3 && UNIT.test(part.toLowerCase()));
  return /^(\(.*\)|\[.*\])$/.test(text) || text.replace(/^in /, '').split(/[/·]/).every(isKnown);
}
