import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';

const SRC = fileURLToPath(new URL('../../src', import.meta.url));
const PRIVATE =
  /AnyStateNode|AnyActorScope|\._[a-z]|['^]xstate\\?\.|\bmachine\.(root|implementations|getStateNodeById)/;

test("one file holds XState's private parts", () => {
  const files = readdirSync(SRC, { recursive: true, encoding: 'utf8' }).filter((file) => file.endsWith('.ts'));
  const using = files.filter((file) => PRIVATE.test(readFileSync(join(SRC, file), 'utf8')));
  expect(using).toEqual([join('model', 'xstate-internals.ts')]);
});
