import * as fs from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { HolecheckError, InputError, messageOf } from './errors.js';
import { load } from './package.js';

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

/** A short file says too little to tell more encodings apart. */
const ENCODINGS = ['utf-8', 'utf-16', 'utf-16-le', 'utf-16-be', 'windows-1252'];

function codeOf(error: unknown): string {
  return (error as NodeJS.ErrnoException).code ?? '';
}

function causeOf(error: unknown): string {
  return CAUSES[codeOf(error)] ?? messageOf(error);
}

/** The other end of a non-blocking pipe may be slow. */
function waitForPipe(): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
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
      waitForPipe();
    }
  }
}

function decode(path: string, bytes: Buffer): string {
  const { chardet }: typeof import('jschardet') = load('jschardet');
  // Node's own decoder takes Windows-1252 for Latin-1.
  const codecs: typeof import('@exodus/bytes/encoding-lite.js') = load('@exodus/bytes/encoding-lite.js');
  // The detector expects a sample, and would take an accent at its very end for UTF-8 that was cut off.
  const sample = Buffer.concat([bytes, Buffer.from('\n\n\n')]);
  const { encoding } = chardet.detect(sample, { includeEncodings: ENCODINGS, maxBytes: sample.length });
  // The two libraries spell the byte order differently.
  const label = codecs.getBOMEncoding(bytes) ?? encoding?.replace('16-', '16');
  try {
    return new codecs.TextDecoder(label, { fatal: true }).decode(bytes);
  } catch {
    throw new InputError(path, undefined, 'this is a binary file, or text that is damaged. Save it as UTF-8');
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

/** Standard output and error. */
const OUTPUT_STREAMS = [1, 2];

function isSame(a: () => fs.BigIntStats, b: () => fs.BigIntStats): boolean {
  try {
    const [first, second] = [a(), b()];
    return first.ino !== 0n && first.dev === second.dev && first.ino === second.ino;
  } catch {
    return false;
  }
}

const statOf = (path: string) => (): fs.BigIntStats => fs.statSync(path, { bigint: true });

/** Whether two names lead to one plain file that exists. */
export function isSameFile(a: string, b: string): boolean {
  return isSame(statOf(a), statOf(b)) && fs.statSync(a).isFile();
}

/** The open stream that a path leads to. To open it again would empty or replace a log that the shell appends to. */
function streamAt(path: string): number | undefined {
  const named = /^\/(?:dev|proc\/[^/]+)\/fd\/(\d+)$/.exec(resolve(path))?.[1];
  return [...(named === undefined ? [] : [Number(named)]), ...OUTPUT_STREAMS].find((stream) =>
    isSame(statOf(path), () => fs.fstatSync(stream, { bigint: true })),
  );
}

function writeToStream(stream: number, bytes: Uint8Array): void {
  for (let done = 0; done < bytes.length; ) {
    try {
      done += fs.writeSync(stream, bytes, done);
    } catch (error) {
      // A reader such as `head` may leave early.
      if (codeOf(error) === 'EPIPE') return;
      if (codeOf(error) !== 'EAGAIN') throw error;
      waitForPipe();
    }
  }
}

function unwritable(path: string, what: 'file' | 'folder', error: unknown): HolecheckError {
  if (error instanceof HolecheckError) return error;
  return new HolecheckError('output', `${path}: cannot write the ${what}: ${causeOf(error)}`);
}

/** Fails as a later write would, and leaves nothing behind. */
export function tryWriting(path: string, what: 'file' | 'folder' = 'file'): void {
  try {
    if (path === '') throw new HolecheckError('output', `the name of an output ${what} cannot be empty.`);
    const old = fs.statSync(path, { throwIfNoEntry: false });
    if (what === 'file' && (old?.isDirectory() || path.endsWith('/'))) throw new Error(CAUSES.EISDIR);
    if (what === 'file' && old && (!old.isFile() || streamAt(path) !== undefined)) return;
    if (old) fs.accessSync(path, fs.constants.W_OK);
    const target = old ? fs.realpathSync(path) : resolve(path);
    let folder = what === 'file' ? dirname(target) : target;
    while (!fs.existsSync(folder) && folder !== dirname(folder)) folder = dirname(folder);
    // Permissions do not tell of a read-only or a made-up file system.
    fs.rmdirSync(fs.mkdtempSync(join(folder, '.holecheck-')));
  } catch (error) {
    throw unwritable(path, what, error);
  }
}

function replaceFile(path: string, text: string | Uint8Array, overwrite: boolean): void {
  const writeFileAtomic: typeof import('write-file-atomic') = load('write-file-atomic');
  const fill = (temporary: string): void => {
    // The library's own write would not notice that a full disk cut it short.
    fs.writeFileSync(temporary, text);
    // Claiming the name first keeps the rename from replacing a file that has just appeared.
    if (!overwrite) fs.writeFileSync(path, '', { flag: 'wx' });
  };
  fs.mkdirSync(dirname(path), { recursive: true });
  writeFileAtomic.sync(path, '', { fsync: false, tmpfileCreated: fill });
}

/** Readers see the old file or the whole new one. With `overwrite: false`, an existing file is an error. */
export function writeAtomically(path: string, text: string | Uint8Array, options: { overwrite?: boolean } = {}): void {
  const { overwrite = true } = options;
  try {
    const old = fs.statSync(path, { throwIfNoEntry: false });
    if (old && !overwrite) throw new HolecheckError('exists', `${path}: this file exists already`);
    const stream = old && streamAt(path);
    if (stream !== undefined) writeToStream(stream, Buffer.from(text));
    // A device or a pipe must be written to, not replaced.
    else if (old && !old.isFile()) fs.writeFileSync(path, text);
    else replaceFile(path, text, overwrite);
  } catch (error) {
    throw unwritable(path, 'file', error);
  }
}
