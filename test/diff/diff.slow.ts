import { execFileSync, spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { aodv, diff, diffMarkdown } from '../../src/index.js';
import '../../src/vitest.js';
import { cli, MAIN, scratch } from '../helpers/cli.js';

/** The searches after which a comparison is complete: if it finds no change, and if it does. */
const OPENING = 14;
const WITH_HARM = 36;
const DEFENCE = `import { aodv } from 'holecheck';
import { MOST } from './limit.ts';
export default aodv.extend({ id: 'cap' }).provide({ guards: { trustReply: ({ event }) => event.frame.seq <= MOST } });`;
const capAt = (most) =>
  aodv.extend({ id: 'cap' }).provide({ guards: { trustReply: ({ event }) => event.frame.seq <= most } });

function repository() {
  const at = scratch({ 'defence.ts': DEFENCE, 'limit.ts': 'export const MOST = 50;' });
  const git = (...args) =>
    execFileSync('git', ['-c', 'user.name=t', '-c', 'user.email=t@example.org', ...args], {
      cwd: at(),
      encoding: 'utf8',
    });
  git('init', '-q');
  git('add', '.');
  git('commit', '-qm', 'First');
  const holecheck = (line) => spawnSync(process.execPath, [MAIN, ...line.split(' ')], { cwd: at(), encoding: 'utf8' });
  return { at, git, holecheck };
}

describe('a diff', () => {
  it('takes a revision with the files that it imports, and saves what it finds', () => {
    const { at, git, holecheck } = repository();
    writeFileSync(at('limit.ts'), 'export const MOST = 500;');
    const { status, stdout } = holecheck(
      `diff HEAD:defence.ts defence.ts --searches ${WITH_HARM} --json --out out --markdown d.md --html d.html`,
    );
    const { old, changes, opened } = JSON.parse(stdout);
    expect([status, old, changes[0].rule, opened.length > 0]).toEqual([1, 'HEAD:defence.ts', 'trustReply', true]);
    expect(stdout).not.toContain('holecheck-revision');
    expect(git('status', '--short', '--untracked-files=no')).toBe(' M limit.ts\n');
    expect(readFileSync(at('d.md'), 'utf8')).toContain('FORGED RREP');
    const saved = readdirSync(at('out')).find((name) => name.startsWith('opened.'));
    expect(holecheck(`replay out/${saved}`).status).toBe(1);
    expect(holecheck('show out/change.trustReply.json').stdout).toContain(changes[0].summary);
  });

  it.each([
    ['diff HEAD~1:defence.ts defence.ts', 'git knows no revision HEAD~1'],
    ['diff HEAD:other.ts defence.ts', 'has no file other.ts'],
    ['diff defence.ts', 'name the new version too'],
    ['diff aodv dsr', 'no versions of one protocol'],
    ['diff aodv monitors', 'other roles'],
    ['diff aodv aodv --set new.attacker.hops=1', 'chooses its own attackers'],
    ['diff HEAD:limit.ts defence.ts', 'HEAD:limit.ts: it has no protocol'],
  ])('refuses `%s`', (line, message) => {
    expect(repository().holecheck(line)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  });

  it.each(['hardened', 'two-hop-ack'])('finds no change in %s beside itself', async (id) => {
    const { code, out } = await cli(`diff ${id} ${id} --searches ${OPENING} --expect same`);
    expect([code, out]).toEqual([0, expect.stringContaining('no change was found')]);
  });

  it('that is cut short is undecided', async () => {
    expect(await cli('diff aodv aodv --searches 2')).toMatchObject({
      code: 3,
      out: expect.stringContaining('undecided'),
    });
  });

  it('shows the attack that a repair closes, on one thread as on two', async () => {
    const on = async (workers) => {
      const { seconds, firstChangeSeconds, ...rest } = await diff('risaodv', 'risaodv', {
        set: { 'new.signedReplies': true },
        searches: 50,
        property: 'no-forged-route',
        workers,
      });
      return rest;
    };
    const report = await on(2);
    expect([report.opened, report.closed.map(({ property }) => property)]).toEqual([
      [],
      expect.arrayContaining(['no-forged-route']),
    ]);
    expect(await on(1)).toEqual(report);
    expect(diffMarkdown({ ...report, seconds: 1, old: '<b>|' })).toContain('\\<b\\>\\|');
  });
});

describe('the matchers', () => {
  const options = { searches: WITH_HARM, property: 'no-forged-route' };

  it('tell a change from an opened attack', async () => {
    await expect(capAt(50)).toBeNoWorseThan(capAt(500), options);
    await expect(capAt(50)).not.toBehaveLike(capAt(500), options);
    await expect(expect(capAt(500)).toBeNoWorseThan(capAt(50), options)).rejects.toThrow(/opened[\s\S]*FORGED RREP/);
  });

  it('pass only after the first searches, with .not too', async () => {
    await expect(capAt(50)).toBehaveLike(capAt(50), options);
    await expect(expect(aodv).toBehaveLike(aodv, { searches: 1 })).rejects.toThrow('undecided');
    await expect(expect(aodv).not.toBehaveLike(aodv, { searches: 1 })).rejects.toThrow('undecided');
  });
});
