import * as fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { HolecheckError, InputError, messageOf } from './errors.js';

const MEGABYTE = 1024 * 1024;

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'no such file',
  ENOTDIR: 'a part of this path is a file, not a folder',
  EISDIR: 'this is a folder, not a file',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EROFS: 'the file system is read-only',
  ENOSPC: 'the disk is full',
  ENAMETOOLONG: 'the name is too long',
};

/** Its characters from 0x80 to 0x9f. Node's own decoder takes them for Latin-1's control codes. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

function codeOf(error: unknown): string {
  return (error as NodeJS.ErrnoException).code ?? '';
}

function causeOf(error: unknown): string {
  return CAUSES[codeOf(error)] ?? messageOf(error);
}

/** Reads to the end or just past the limit, since a pipe has no size to ask for. */
function readBytes(path: string, maxBytes: number): Buffer {
  // Standard input may be a socket, which cannot be opened by name.
  const isStdin = path === '/dev/stdin';
  const file = isStdin ? 0 : fs.openSync(path, 'r');
  try {
    const chunks: Buffer[] = [];
    for (let total = 0; total <= maxBytes; ) {
      const chunk = Buffer.allocUnsafe(65_536);
      const size = readChunk(file, chunk);
      if (size === 0) break;
      chunks.push(size === chunk.length ? chunk : Buffer.from(chunk.subarray(0, size)));
      total += size;
    }
    return Buffer.concat(chunks);
  } finally {
    if (!isStdin) fs.closeSync(file);
  }
}

function readChunk(file: number, chunk: Buffer): number {
  for (;;) {
    try {
      return fs.readSync(file, chunk);
    } catch (error) {
      if (codeOf(error) === 'EOF') return 0;
      if (codeOf(error) !== 'EAGAIN') throw error;
      // A non-blocking pipe whose writer is slow.
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
    }
  }
}

function encodingOf([a, b, c, d]: Buffer): string {
  if ((a === 0xff && b === 0xfe) || (a && b === 0 && c && d === 0)) return 'utf-16le';
  if ((a === 0xfe && b === 0xff) || (a === 0 && b && c === 0 && d)) return 'utf-16be';
  return 'utf-8';
}

function decode(path: string, bytes: Buffer): string {
  const encoding = encodingOf(bytes);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    if (encoding !== 'utf-8') throw new InputError(path, undefined, 'this UTF-16 text is damaged or cut off');
    // What older Windows programs save.
    return bytes.toString('latin1').replace(/[\x80-\x9f]/g, (char) => WINDOWS_1252[char.charCodeAt(0) - 0x80]!);
  }
}

/** A text file or pipe, however it was saved, with `\n` for every line end and no byte order mark. */
export function readText(path: string, maxBytes: number = 64 * MEGABYTE): string {
  let bytes: Buffer;
  try {
    bytes = readBytes(path, maxBytes);
  } catch (error) {
    throw new InputError(path, undefined, causeOf(error));
  }
  if (bytes.length > maxBytes) {
    const limit = maxBytes % MEGABYTE === 0 ? `${maxBytes / MEGABYTE} MB` : `${maxBytes} bytes`;
    throw new InputError(path, undefined, `the file is larger than the limit of ${limit}`);
  }
  const start = bytes.toString('hex', 0, 4);
  if (start.startsWith('1f8b') || start === '504b0304') {
    throw new InputError(path, undefined, 'this is a compressed file or a workbook: unpack it, or save it as text');
  }
  const text = decode(path, bytes);
  // biome-ignore lint/suspicious/noControlCharactersInRegex: these are what tells binary from text
  if (/[\x00-\x08]/.test(text)) throw new InputError(path, undefined, 'this is a binary file, not text');
  return text.replace(/\r\n?/g, '\n');
}

/** Readers see the old file or the whole new one. With `overwrite: false`, an existing file is an error. */
export function writeAtomically(path: string, text: string | Uint8Array, options: { overwrite?: boolean } = {}): void {
  const { overwrite = true } = options;
  let temporary: string | undefined;
  try {
    const old = fs.statSync(path, { throwIfNoEntry: false });
    if (old && !overwrite) throw new HolecheckError('exists', `${path}: this file exists already`);
    if (old && !old.isFile()) {
      // A device or pipe such as /dev/stdout must be written to, not replaced.
      fs.writeFileSync(path, text);
      return;
    }
    const target = old ? fs.realpathSync(path) : path;
    fs.mkdirSync(dirname(target), { recursive: true });
    const name = `.${basename(target).slice(0, 40)}.${Math.random().toString(36).slice(2)}.tmp`;
    temporary = join(dirname(target), name);
    fs.writeFileSync(temporary, text, { flag: 'wx', mode: old?.mode });
    // Claiming the name first keeps the rename from replacing a file that has just appeared.
    if (!overwrite) fs.closeSync(fs.openSync(target, 'wx'));
    fs.renameSync(temporary, target);
  } catch (error) {
    if (temporary !== undefined && fs.existsSync(temporary)) fs.rmSync(temporary);
    if (error instanceof HolecheckError) throw error;
    throw new HolecheckError('output', `${path}: cannot write the file: ${causeOf(error)}`);
  }
}
