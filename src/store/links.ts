import { pipeBytes } from '../formats/streams.ts';
import { fileJob, openXml } from './files.ts';
import { complain, inform, notify } from './notices.ts';

const PREFIX = '#model=';
/** Mail and chat programs cut longer links. */
const MOST_CHARACTERS = 32_000;
const MOST_UNPACKED_BYTES = 16 * 2 ** 20;

/** The model travels in the fragment, which a browser never sends to a server: its XML, deflated, in base64url. */
export async function copyLink(): Promise<void> {
  const saved = await fileJob('Packing', 'save', 'prm.xml');
  if (!saved) return;
  const packed = await pipeBytes(saved.files[0].bytes, new CompressionStream('deflate'), (MOST_CHARACTERS * 3) / 4);
  if (!packed) return complain('This model is too large for a link. Export it and send the file.');
  const text = btoa(String.fromCharCode(...packed))
    .replaceAll('+', '-')
    .replaceAll('/', '_')
    .replaceAll('=', '');
  const link = location.href.split('#')[0] + PREFIX + text;
  try {
    await navigator.clipboard.writeText(link);
    inform('Copied a link that holds the model, its data and its findings.');
  } catch {
    notify({ kind: 'report', text: 'The clipboard is not available. Copy the link from here:', details: [link] });
  }
}

/** False if the address holds no link, or a broken one. */
export async function openLink(): Promise<boolean> {
  if (!location.hash.startsWith(PREFIX)) return false;
  const text = location.hash.slice(PREFIX.length);
  // Otherwise a reload would open the link afresh, in place of the changes made since.
  history.replaceState(null, '', location.pathname + location.search);
  const xml = await unpackLink(text).catch(() => undefined);
  if (xml) return openXml(new TextDecoder().decode(xml));
  complain('The link is damaged, or was cut short on its way.');
  return false;
}

async function unpackLink(text: string): Promise<Uint8Array | undefined> {
  const packed = Uint8Array.from(atob(text.replaceAll('-', '+').replaceAll('_', '/')), (character) =>
    character.charCodeAt(0),
  );
  return pipeBytes(packed, new DecompressionStream('deflate'), MOST_UNPACKED_BYTES);
}
