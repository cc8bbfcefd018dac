declare module '*/listing.ts?built' {
  export const EXPORT_FORMATS: typeof import('./listing.ts').EXPORT_FORMATS;
  export const OPENED_FORMATS: typeof import('./listing.ts').OPENED_FORMATS;
}
