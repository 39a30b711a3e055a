import { spawnSync } from 'node:child_process';
import { lstatSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { check } from '../../src/index.js';
import { readText, writeAtomically } from '../../src/support/files.js';
import { MAIN, scratch } from '../helpers/cli.js';
import { folder, saved } from './support.js';

describe('readText', () => {
  const text = 'aé\r\nb\rc';

  it.each([
    ['UTF-8 with a mark', Buffer.from(`\ufeff${text}`)],
    ['UTF-16', Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['big-endian UTF-16', Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
    ['big-endian UTF-16 with no mark', Buffer.from(text, 'utf16le').swap16()],
    ['Windows-1252', Buffer.from(text, 'latin1')],
  ])('reads %s', (_title, bytes) => {
    expect(readText(saved(bytes))).toBe('aé\nb\nc');
  });

  const names = ['é', 'José', 'Muñoz', 'München', 'São Paulo', 'Île', 'Straße', 'Tromsø'];
  const textsWith = (name) => [name, `S,${name}`, `${name} D\n`, `${'a b\n'.repeat(100_000)}S ${name}\n`];

  it.each([...names, 'Łódź', '東京', '😀', '\ufffd', 'BM', 'MZé', '+AGE-', '~{ab~}'])('reads %s in UTF-8', (name) => {
    for (const each of textsWith(name)) expect(readText(saved(each)) === each).toBe(true);
  });

  it.each(names)('reads %s in Latin-1, wherever it stands', (name) => {
    for (const each of textsWith(name)) expect(readText(saved(Buffer.from(each, 'latin1'))) === each).toBe(true);
  });

  it('refuses UTF-16 that is cut off', () => {
    expect(() => readText(saved(Buffer.from(`\ufeff${text}`, 'utf16le').subarray(0, -1)))).toThrow('damaged');
  });

  it('refuses what is missing, binary or too large', () => {
    expect(() => readText(join(folder, 'none'))).toThrow('none: no such file');
    expect(() => readText(saved(Buffer.from([137, 80, 78, 71, 0, 1])))).toThrow('binary');
    expect(() => readText(saved(gzipSync('a b')))).toThrow('unpack it');
    expect(() => readText(saved('12345'), 4)).toThrow('limit of 4 bytes');
    expect(readText(saved('1234'), 4)).toBe('1234');
  });
});

describe('writeAtomically', () => {
  it('makes folders, replaces a file only if allowed, and leaves nothing else', () => {
    const path = join(folder, 'a', 'b', 'out');
    writeAtomically(path, 'one', { overwrite: false });
    writeAtomically(path, 'two');
    expect(() => writeAtomically(path, 'three', { overwrite: false })).toThrow('exists already');
    expect(readFileSync(path, 'utf8')).toBe('two');
    expect(readdirSync(join(folder, 'a', 'b'))).toEqual(['out']);
  });

  it('writes through a symbolic link', () => {
    const [target, link] = [saved('old'), join(folder, 'link')];
    symlinkSync(target, link);
    writeAtomically(link, 'new');
    expect([lstatSync(link).isSymbolicLink(), readFileSync(target, 'utf8')]).toEqual([true, 'new']);
  });

  it('keeps the old file if only a part of the new one fits', () => {
    const at = scratch({ 'page.html': 'old' });
    const show = [MAIN, 'show', 'test/stored/v1/scripted-attack.json', '--out', at('page.html')];
    const { status } = spawnSync('sh', ['-c', 'ulimit -f 4; exec "$0" "$@"', process.execPath, ...show]);
    expect([status, readFileSync(at('page.html'), 'utf8'), readdirSync(at())]).toEqual([2, 'old', ['page.html']]);
  });

  it('names the cause of a failure', () => {
    expect(() => writeAtomically(folder, '')).toThrow('this is a folder');
    expect(() => writeAtomically(join(saved(''), 'out'), '')).toThrow('cannot write the file');
  });
});

it('finds roles by their labels, where the ids are numbers', async () => {
  const nodes = ['Oslo', 'M', 'D'].map((label, id) => `node [ id ${id} label "${label}" ]`).join('\n');
  const at = scratch({ 'net.gml': `graph [\n${nodes}\nedge [ source 0 target 1 ]\nedge [ source 0 target 2 ]\n]` });
  const { results } = await check('aodv', { topology: at('net.gml'), source: 'Oslo', property: 'no-capture' });
  expect(results[0].counterexample.nodes).toEqual(['Oslo', 'D', 'M']);
});
