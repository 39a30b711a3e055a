import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import { aodv, audit, auditMarkdown, auditText, replay } from '../../src/index.js';
import { cli, scratch } from '../helpers/cli.js';
import { capped, shortSighted } from './defences.js';

const fixture = (name) => fileURLToPath(new URL(`${name}.js`, import.meta.url));
const levelOf = ({ levels }, id) => levels.find((level) => level.id === id);
const timeless = ({ seconds, firstFindingSeconds, ...rest }) => rest;
const capAt = (id, most) => `import { aodv } from 'holecheck';
export default aodv.extend({ id: '${id}' }).provide({ guards: { trustReply: ({ event }) => event.frame.seq <= ${most} } });`;

/** More than the core has, for a defence that is beaten at each level. */
const CORE = 45;

describe('an audit', () => {
  it('judges the assumed claim, and puts the defence beside its base', async () => {
    const report = await audit(capped, { seed: 1, searches: CORE + 10 });
    expect(report.complete).toBe(true);
    expect(report.claims).toMatchObject([{ isAssumed: true, verdict: 'holds', nodes: 5 }]);
    expect(levelOf(report, 'classic')).toMatchObject({ base: 'violated' });
    expect(levelOf(report, 'one-lie')).toMatchObject({ verdict: 'violated', finding: expect.any(Number) });
    expect(new Set(report.findings.map(({ kind }) => kind)).size).toBe(4);
    for (const { counterexample } of report.findings)
      expect((await replay(counterexample, { protocol: capped })).outcome).toBe('works');
    expect(auditText(report).split('\n').length).toBeLessThan(50);
    expect(auditMarkdown({ ...report, protocol: '<b>|' })).toContain('\\<b\\>\\|');
  });

  it('refutes a claim that holds only on 4 nodes', async () => {
    const { claims, findings, gains } = await audit(shortSighted, { seed: 1, searches: 20 });
    expect([claims[0].verdict, findings[claims[0].finding - 1].needs.network, gains]).toEqual([
      'refuted',
      ['5 nodes'],
      [],
    ]);
  });

  it('shows no proof that an improvising script breaks, and names the readings that a finding needs', async () => {
    const report = await audit('risaodv', { seed: 1, searches: 70 });
    expect(report.claims.map(({ verdict, fragile }) => [verdict, fragile > 0])).toEqual([
      ['holds', true],
      ['refuted', false],
    ]);
    expect(levelOf(report, 'classic')).toMatchObject({ verdict: 'violated', proved: ['loop-freedom'] });
    expect(report.findings.find(({ kind }) => kind === 'side-effect').readings).toContain('relayRange=50');
    for (const { id, proved = [], beaten = [] } of report.levels)
      expect([id, proved.filter((property) => beaten.includes(property))]).toEqual([id, []]);
  });

  it.each(['evil-bit', 'echo'])('breaks %s, which every script loses to, with a command that works', async (name) => {
    const { findings } = await audit(fixture(name), { seed: 1, searches: 20, workers: 1 });
    expect(findings[0]).toMatchObject({ kind: 'attack', property: 'no-forged-route' });
    expect((await cli(findings[0].command.split(' ').slice(1))).code).toBe(1);
  });

  it('gives the same report on one thread and on two', async () => {
    const on = async (workers) => timeless(await audit('dpraodv', { seed: 7, searches: 60, workers }));
    expect(await on(2)).toEqual(await on(1));
  });

  it('fails against a baseline only for what is worse, whatever the id', async () => {
    const at = scratch({ 'old.ts': capAt('old', 50), 'same.ts': capAt('same', 50), 'worse.ts': capAt('worse', 500) });
    const run = (name, ...flags) => cli(['audit', at(name), '--property', 'no-capture', '--workers', '1', ...flags]);
    writeFileSync(at('old.json'), (await run('old.ts', '--searches', String(CORE), '--json')).out);
    const since = (name, ...flags) => run(name, '--baseline', at('old.json'), '--searches', String(CORE), ...flags);
    expect(await since('same.ts')).toMatchObject({ code: 0, out: expect.stringContaining('Nothing is worse') });
    expect(await since('worse.ts')).toMatchObject({
      code: 1,
      out: expect.stringMatching(/Worse: the claim .* refuted/),
    });
    expect((await since('same.ts', '--searches', '3')).code).toBe(3);
  });

  it('writes its files, which replay', async () => {
    const at = scratch();
    const files = ['--out', at('out'), '--html', at('a.html'), '--markdown', at('a.md')];
    const { code, json, out } = await cli(['audit', 'aodv', '--searches', '3', '--json', ...files]);
    expect([code, json().findings[0].command]).toEqual([1, expect.stringContaining('holecheck replay ')]);
    expect(readFileSync(at('a.md'), 'utf8')).toContain('FORGED RREP');
    expect(readFileSync(at('a.html'), 'utf8')).toContain('<title>Audit of aodv</title>');
    const saved = scratch({ 'a.json': out })('a.json');
    for (const path of [at('out'), saved]) expect((await cli(['replay', path])).code).toBe(1);
    expect((await cli(['show', saved])).out).toBe(`${auditText(json())}\n`);
  });

  it.each(['--time 0.01', '--searches 4'])('that is cut short by %s is undecided', async (flags) => {
    const { code, json } = await cli(`audit hardened ${flags} --json`);
    expect([code, json().complete, json().claims[0].verdict]).toEqual([3, false, 'undecided']);
    expect(json().unasked).toContain('claim 1');
  });

  it('that is interrupted is not complete', async () => {
    const stop = new AbortController();
    const onProgress = ({ searches }) => searches > 0 && stop.abort();
    const report = await audit('hardened', { seed: 1, searches: 500, workers: 1, signal: stop.signal, onProgress });
    expect([report.interrupted, report.complete]).toEqual([true, false]);
  });

  it('says "no attack found" only if nothing is lacking', () => {
    const stored = JSON.parse(readFileSync(new URL('../stored/v1/audit.json', import.meta.url), 'utf8'));
    const held = stored.held.map((proof) => ({ ...proof, caveats: [] }));
    const clean = { ...stored, findings: [], untested: [], notes: [], held };
    const headline = (more) => auditText({ ...clean, ...more }).split('.')[0];
    expect(headline({})).toBe('risaodv: no attack found');
    expect(headline({ complete: false })).toContain('undecided');
    expect(headline({ held: [{ ...held[0], caveats: [{ kind: 'improvised' }] }] })).toContain('undecided');
    expect(headline({ untested: ['a rule'] })).toContain('not all of it was tested');
  });

  it.each([
    ['audit aodv --set attacker.hops=1', 'chooses its own attackers'],
    ['audit aodv --time 0', 'above 0'],
    ['audit aodv --searches 0', 'searches'],
    ['audit aodv --baseline package.json', 'package.json'],
    ['audit aodv --html same --markdown same', 'two purposes'],
  ])('refuses `%s`', async (command, message) => {
    expect(await cli(command)).toMatchObject({ code: 2, err: expect.stringContaining(message) });
  });

  it.each([
    ['It is safe.', /`claims` is a list/],
    [[{ says: 'Safe.', properties: [] }], /`claims` is a list/],
    [[{ says: 'Safe.', properties: ['delivery'], atacker: 'none' }], /atacker/],
    [[{ says: 'Safe.', properties: ['deliverie'] }], /deliverie/],
  ])('refuses the claims %j', async (claims, message) => {
    await expect(async () => audit(aodv.extend({ id: 'vain', claims }), { searches: 60 })).rejects.toThrow(message);
  });

  it('refuses a model that cannot be trusted', async () => {
    const lucky = aodv.extend({ id: 'lucky' }).provide({ guards: { trustReply: () => Math.random() < 0.5 } });
    await expect(audit(lucky)).rejects.toMatchObject({ code: 'model-nondeterminism' });
  });
});
