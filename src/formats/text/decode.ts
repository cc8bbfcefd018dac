import { InputError } from '../../engine/error.ts';

/** Windows-1252 at 0x80 to 0x9F. Some versions of Node decode these bytes as control characters. */
const WINDOWS_EXTRAS = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

export interface Decoded {
  /** With no byte-order mark, and every line ended by a line feed. */
  readonly text: string;
  /** True when nothing told the encoding, and Windows-1252 was assumed. */
  readonly isGuessed: boolean;
}

export function decodeText(bytes: Uint8Array): Decoded {
  const { text, isGuessed } = decodeBytes(bytes);
  const unmarked = text.replace(/^\ufeff+/, '');
  const unix = unmarked.includes('\r') ? unmarked.replace(/\r+\n|\r/g, '\n') : unmarked;
  // Old DOS programs end a file with Ctrl-Z.
  return { text: unix.endsWith('\x1a') ? unix.slice(0, -1) : unix, isGuessed };
}

function decodeBytes(bytes: Uint8Array): Decoded {
  const wide = wideEncodingOf(bytes);
  if (wide) return { text: new TextDecoder(wide).decode(bytes), isGuessed: false };
  try {
    // Valid UTF-8 is hardly ever an accident, so it outranks a declaration that an editor left stale.
    return { text: new TextDecoder('utf-8', { fatal: true }).decode(bytes), isGuessed: false };
  } catch {
    const declared = /^\s*<\?xml[^>]*encoding\s*=\s*["']([\w-]+)/i.exec(
      String.fromCharCode(...bytes.subarray(0, 200)),
    )?.[1];
    const isUsable = declared !== undefined && !/^(utf|us-ascii)/i.test(declared);
    const decoder = decoderFor(isUsable ? declared : 'windows-1252');
    const text = decoder.decode(bytes);
    const isWindows = decoder.encoding === 'windows-1252';
    return {
      text: isWindows ? text.replace(/[\x80-\x9f]/g, (code) => WINDOWS_EXTRAS[code.charCodeAt(0) - 0x80]) : text,
      isGuessed: !isUsable,
    };
  }
}

function decoderFor(label: string): TextDecoder {
  try {
    return new TextDecoder(label);
  } catch {
    throw new InputError(`The encoding "${label}" is not known. Save the file as UTF-8.`);
  }
}

function wideEncodingOf(bytes: Uint8Array): string | undefined {
  if (
    bytes.length >= 4 &&
    ((bytes[2] === 0 && bytes[3] === 0 && bytes[0] !== 0) || (bytes[0] === 0 && bytes[1] === 0 && bytes[3] !== 0))
  ) {
    throw new InputError('The file is binary or UTF-32. Save it as UTF-8.');
  }
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const zeros = [0, 0];
  const head = bytes.subarray(0, 64);
  head.forEach((byte, i) => byte === 0 && zeros[i % 2]++);
  return zeros[1] > head.length / 4 ? 'utf-16le' : zeros[0] > head.length / 4 ? 'utf-16be' : undefined;
}

export const encodeText = (text: string): Uint8Array => new TextEncoder().encode(text);

/** A failed save or download can leave a file of zeros. */
export const isBlankText = (text: string): boolean => !/[^\s\0]/.test(text);
