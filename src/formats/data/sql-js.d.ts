// This build imports nothing of Node's, and runs there too when it is handed its binary.
declare module 'sql.js/dist/sql-wasm-browser.js' {
  export { default } from 'sql.js';
}
