// Against stand-ins for sbatch and scancel that log their arguments. `npm run verify slurm` uses the real ones.
import { spawnSync } from 'node:child_process';
import { chmodSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { MAIN, scratch } from '../helpers/cli.js';

function submit(flags, onMerge = 'echo 4712') {
  const log = 'echo "$(basename "$0") $*" >> "$(dirname "$0")/log"';
  const path = scratch({
    sbatch: `#!/bin/sh\n${log}\ncase "$*" in *merge.sh) ${onMerge} ;; *) echo '4711;alpha' ;; esac\n`,
    scancel: `#!/bin/sh\n${log}\n`,
  });
  for (const name of ['sbatch', 'scancel']) chmodSync(path(name), 0o755);
  const env = { ...process.env, PATH: `${path()}:${process.env.PATH}` };
  const ran = spawnSync(process.execPath, [MAIN, 'check', 'aodv', ...flags], { cwd: path(), env, encoding: 'utf8' });
  return { ...ran, calls: readFileSync(path('log'), 'utf8').split('\n') };
}

it("sends the merge to the shards' cluster, without their array", () => {
  const { calls, stderr } = submit(['--slurm', '1500', '--sbatch=-a', '--sbatch=1-4%2', '--sbatch=--qos=low']);
  expect(calls[1]).toContain('--output=merge.log --qos=low --clusters=alpha --dependency=afterany:4711');
  expect(stderr).toContain('MaxArraySize');
});

it('leaves a time limit for sbatch to sbatch', () => {
  const { calls, status } = submit(['--slurm', '2', '--sbatch=--time=01:00:00']);
  expect([status, calls[0]]).toEqual([3, expect.stringContaining('--time=01:00:00')]);
});

it('cancels the shards if the merge is refused', () => {
  const { calls, status, stderr } = submit(['--slurm', '2'], 'echo over quota >&2; exit 1');
  expect([status, calls[2]]).toEqual([2, 'scancel --clusters=alpha 4711']);
  expect(stderr).toMatch(/over quota.*4711 is cancelled/s);
});
