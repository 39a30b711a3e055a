import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { afterEach, expect, it, vi } from 'vitest';
import { findNs3 } from '../../src/external/ns3-install.js';
import { scratch } from '../helpers/cli.js';

afterEach(() => vi.unstubAllEnvs());

it.each([
  ['Debian', 'include', 'lib/x86_64-linux-gnu/libns3-core.so', 'libns3-core.so.43', '3.43', 'c++2a'],
  ['Ubuntu 22.04', 'include/ns3.35', 'lib/x86_64-linux-gnu/libns3.35-core.so', '', '3.35', 'c++17'],
  ['a build by waf', 'build', 'build/lib/libns3.35-core-debug.so', '', '3.35', 'c++17'],
  ['a build by CMake', 'build/include', 'build/lib/libns3.46.1-core-default.so', '', '3.46.1', 'c++2b'],
  ['the development branch', 'build/include', 'build/lib/libns3-dev-core-optimized.so', '', undefined, 'c++2b'],
])('finds ns-3 as laid out by %s', (_, include, core, target, version, standard) => {
  const path = scratch();
  for (const file of [`${include}/ns3/aodv-routing-protocol.h`, target ? `${dirname(core)}/${target}` : core]) {
    mkdirSync(dirname(path(file)), { recursive: true });
    writeFileSync(path(file), '');
  }
  if (target) symlinkSync(target, path(core));
  vi.stubEnv('NS3_DIR', path());
  expect(findNs3()).toMatchObject({
    version,
    compileFlags: [`-std=${standard}`, `-I${path(include)}`],
    libraries: expect.arrayContaining([path(core.replace('-core', '-wifi'))]),
  });
});
