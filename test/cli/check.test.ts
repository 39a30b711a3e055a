import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { check } from '../../src/index.js';
import { cli, MAIN, scratch } from '../helpers/cli.js';

const ENDLESS = 'check risaodv --property loop-freedom --nodes 14';

describe('check', () => {
  it('draws the smallest attack, marks the forged frame and says why', async () => {
    const { code, out } = await cli('check risaodv --property no-capture --set attacker.boost=10');
    expect(code).toBe(1);
    expect(out).toContain('4 nodes, 3 links, 10 steps (minimal)');
    expect(out).toMatch(/S -+ A -+ D\n +\|\n +\[M\]/);
    expect(out).toMatch(/! +5\. M -> A: FORGED RREP .*\n +A takes a route to D via M \(1 hop, seq 10\)/);
    expect(out).toContain('A hands data to the attacker M, although an honest path leads from S to D.');
  });

  it.each([
    ['check aodv --property loop-freedom --nodes 4', 0, 'holds'],
    ['check aodv --nodes 4', 1, 'violated'],
    ['check aodv --property detection', 3, 'not-applicable'],
    ['check aodv --attacker none --property no-capture --property delivery --nodes 4', 0, 'holds'],
    ['check aodv --topology S-A,A-D,D-M --property no-capture', 3, 'vacuous'],
    ['check aodv --nodes 4 --expect violated', 0, 'violated'],
    ['check aodv --property loop-freedom --nodes 4 --expect violated', 1, 'holds'],
  ])('%s exits with %i', async (line, code, verdict) => {
    const result = await cli(`${line} --json`);
    expect([result.code, result.json().version, result.json().verdict]).toEqual([code, 1, verdict]);
  });

  it('calls a search complete only if it saw everything', async () => {
    const complete = async (flags) =>
      (await cli(`check aodv --property no-capture --nodes 4 --json${flags}`)).json().results[0].complete;
    expect([await complete(''), await complete(' --keep-going')]).toEqual([false, true]);
  });

  it.each([
    ['check risadov', 'Did you mean "risaodv"'],
    ['check aodv --attacker clasic', 'Did you mean "classic"'],
    ['check aodv --property delivry', 'Did you mean "delivery"'],
    ['check risaodv --set datapath=pinned', 'Did you mean "dataPath"'],
    ['check aodv --set attacker.bost=3', 'Did you mean "boost"'],
    ['check aodv --set attacker.boost=-3', 'takes a whole number'],
    ['check aodv --node 4', 'Did you mean --nodes'],
    ['check aodv --nodes 2', 'from 3'],
    ['check aodv --nodes many', 'must be a number'],
    ['check aodv --timers lazy', 'patient, eager'],
    ['check aodv --flow S:S', 'two different nodes'],
    ['check aodv --source A', 'needs a topology'],
    ['check aodv --topology S-A,A-D,A-M --source Z', 'unknown node "Z"'],
    ['check aodv --topology S-A,A-D,A-M --source A --malicious A', 'two roles'],
    ['check aodv --shard 5/4', 'from 1 to 4'],
    ['check missing.ts', 'no such file'],
  ])('refuses %s', async (line, cause) => {
    const { code, out, err } = await cli(line);
    expect([code, out]).toEqual([2, '']);
    expect(err).toContain(cause);
  });
});

describe('a given network', () => {
  it('keeps its names, and says what it left out', async () => {
    const at = scratch({ net: 'ann bob\nbob cy\nbob eve\nfar off\n' });
    const { results, notes } = (
      await cli(`check aodv --topology ${at('net')} --source ann --destination cy --malicious eve --json`)
    ).json();
    expect(results[0].counterexample).toMatchObject({ nodes: ['ann', 'cy', 'eve', 'bob'], minimality: 'shortest' });
    expect(notes.join()).toMatch(/source: ann; destination: cy; attacker: eve.*far, off/);
  });

  it('is vacuous if the destination lies elsewhere', async () => {
    expect((await cli('check aodv --topology S-M,A-D --json')).json().verdict).toBe('vacuous');
  });

  it('tries a role that is not given in every place', async () => {
    const { results } = (await cli('check aodv --topology S-A,A-D,D-B,S-C --property no-capture --each --json')).json();
    expect(results[0].sizes).toEqual([{ nodes: 5, topologies: 3, violating: 1 }]);
  });

  it('may have hundreds of nodes', async () => {
    const names = ['S', ...Array.from({ length: 200 }, (_, i) => `n${i}`), 'D'];
    const line = names.slice(1).map((name, i) => `${names[i]}-${name}`);
    expect((await cli(`check aodv --topology ${line} --attacker none --property delivery`)).code).toBe(0);
  });
});

describe('limits', () => {
  it.each([
    ['--time 0.5', 'time limit'],
    ['--memory 1', 'memory limit'],
  ])('%s gives inconclusive and what was covered', async (limit, cause) => {
    const { code, json, err } = await cli(`${ENDLESS} ${limit} --json`);
    expect(code).toBe(3);
    expect(json().results[0]).toMatchObject({
      verdict: 'inconclusive',
      complete: false,
      reason: expect.stringContaining(cause),
    });
    expect(json().results[0].covered.nodes ?? 0).toBeLessThan(14);
    expect(err).toMatch(/warning: .*unlikely to finish.*Try --nodes/);
  });

  it('a scheme that grows faster than most gets its warning from the first sizes', async () => {
    const stop = new AbortController();
    const warnings = [];
    const onWarning = (warning) => warnings.push(warning) && stop.abort();
    await check('dthmp', { nodes: 11, keepGoing: true, workers: 1, time: 60, signal: stop.signal, onWarning });
    expect(warnings).toEqual([expect.stringMatching(/a proof on 11 nodes would take .*Try fewer --nodes/)]);
  });

  it('so does Ctrl-C', async () => {
    const child = spawn(process.execPath, [MAIN, ...ENDLESS.split(' ')]);
    let out = '';
    child.stdout.on('data', (text) => {
      out += text;
    });
    await once(child.stderr, 'data');
    child.kill('SIGINT');
    expect((await once(child, 'close'))[0]).toBe(3);
    expect(out).toMatch(/inconclusive +it was interrupted/);
  });

  it('shows progress on a terminal only', async () => {
    expect((await cli(`${ENDLESS} --time 1.5 --workers 1`, { isTerminal: true })).err).toMatch(
      /\d nodes: [\d,]+ states in \d+ s; about \d+% done, .* left/,
    );
    expect(await cli(`${ENDLESS} --time 0.3`)).toMatchObject({ code: 3, err: expect.not.stringContaining('states') });
  });
});

describe('init, --out and replay', () => {
  it.each(['mine.ts', 'mine.js', 'mine.mjs'])(
    '%s loads in an empty folder, stops classic and falls to low-seq',
    (file) => {
      const cwd = scratch()();
      const run = (...args) => spawnSync(process.execPath, [MAIN, ...args], { cwd, encoding: 'utf8' }).status;
      expect(run('init', file)).toBe(0);
      expect(run('check', file, '--nodes', '4')).toBe(0);
      expect(readdirSync(cwd)).toEqual([file]);
      if (file === 'mine.ts')
        expect([run('init', file), run('check', file, '--attacker', 'low-seq', '--nodes', '3')]).toEqual([2, 1]);
    },
  );

  it('starts from dsr too', async () => {
    const file = scratch()('mine.ts');
    await cli(['init', file, '--base', 'dsr']);
    expect(readFileSync(file, 'utf8')).toMatch(/export default dsr/);
    expect((await cli(`check ${file} --attacker none --nodes 4`)).code).toBe(0);
    const { code, err } = await cli(['init', `${file}.ts`, '--base', 'olsr']);
    expect([code, err]).toEqual([2, expect.stringContaining('olsr')]);
  });

  it("the chart in the starter's comment works", async () => {
    const at = scratch();
    await cli(['init', at('mine.ts')]);
    const [code, comment] = readFileSync(at('mine.ts'), 'utf8').split(
      /;\n\n\/\/ A defence with phases[\s\S]*?\n\/\/\n/,
    );
    writeFileSync(
      at('more.ts'),
      code.replace('summary:', 'blacklists: true, summary:') + comment.replaceAll(/^\/\//gm, ''),
    );
    expect((await cli(`check ${at('more.ts')} --property detection --nodes 4`)).code).toBe(0);
  });

  it('replays a saved attack after its folder has moved, until the defence is mended', async () => {
    const at = scratch();
    await cli(['init', at('a/mine.ts')]);
    await cli(`check ${at('a/mine.ts')} --set attacker.boost=10 --property no-capture --out ${at('a/attacks')}`);
    renameSync(at('a'), at('b'));
    expect((await cli(['replay', at('b/attacks')])).code).toBe(1);
    expect(await cli(`replay ${at('b/attacks')} --set maxJump=5`)).toMatchObject({
      code: 0,
      out: expect.stringContaining('fixed'),
    });
    expect(await cli(`replay ${at('b/attacks')} --protocol aodv`)).toMatchObject({ code: 1 });
  });

  it('searches the network again when the steps no longer fit', async () => {
    const at = scratch();
    await cli(`check aodv --attacker low-seq --property no-capture --out ${at()}`);
    expect(await cli(`replay ${at()} --protocol risaodv`)).toMatchObject({
      code: 1,
      out: expect.stringMatching(/step 4 no longer fits, but another run/),
    });
  });

  it('never overwrites a different counterexample', async () => {
    const at = scratch();
    for (const boost of [7, 7, 8])
      await cli(`check aodv --property no-capture --set attacker.boost=${boost} --out ${at()}`);
    expect(readdirSync(at())).toHaveLength(2);
  });

  it.each([
    ['saved on Windows', (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`, 1, ''],
    ['cut short', (text) => text.slice(0, 400), 2, /bad\.json:\d+: this is not valid JSON/],
    ['from a later release', (text) => text.replace('"version": 1', '"version": 2'), 2, /bad\.json:2: .*version 2/],
    [
      'with a stranger on a link',
      (text) => text.replace('["S","M"]', '["S","Z"]'),
      2,
      /bad\.json:\d+: .*"Z" is not one of the nodes/,
    ],
    ['nested very deeply', () => '['.repeat(100_000), 2, /nests deeper/],
  ])('reads or refuses a counterexample %s', async (_, change, code, message) => {
    const at = scratch();
    await cli(`check aodv --property no-capture --out ${at()}`);
    writeFileSync(at('bad.json'), change(readFileSync(at('aodv.classic.no-capture.json'), 'utf8')));
    const result = await cli(['replay', at('bad.json')]);
    expect(result.code).toBe(code);
    expect(result.err).toMatch(message);
  });
});

it('counts and lists topologies', async () => {
  const { sizes } = (await cli('topologies --nodes 8 --count --json')).json();
  expect(sizes.map(({ topologies }) => topologies)).toEqual([4, 38, 402, 5204, 92_414, 2_445_058]);
  expect((await cli('topologies --nodes 4')).out.trim().split('\n')).toHaveLength(42);
  expect((await cli('topologies --nodes 4 --json')).json().topologies).toHaveLength(42);
});

it('says what a topology file holds', async () => {
  const at = scratch({ net: 'graph { a -- b -- c }' });
  expect((await cli(`topology ${at('net')} --json`)).json()).toMatchObject({
    nodes: ['a', 'b', 'c'],
    links: [
      ['a', 'b'],
      ['b', 'c'],
    ],
  });
});

it('lists the catalogue', async () => {
  expect((await cli('list')).out).toMatch(
    /protocols\n {2}aodv [\s\S]*attackers[\s\S]*classic[\s\S]*properties\n {2}no-capture /,
  );
});
