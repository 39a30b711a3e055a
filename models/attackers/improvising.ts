// Lets a script fill the fields that it does not know as `general` would. Its frames become drafts, which the search completes.
import { defineAttacker, type Frame, type NodeId, payload } from '../../src/model/index.js';
import { EMPTY_MEMORY, learn } from './general/memory.js';
import { either, fieldOptions } from './general/options.js';

interface Draft {
  readonly frame: Frame;
  /** The fields that the script left at their defaults. */
  readonly open: readonly string[];
  readonly to: NodeId | null;
  readonly as: NodeId;
}

const MEANS = { entries: 1, pathLength: 'none', numbers: 'none', about: 'anything', namesOthers: true } as const;
const HEARD = ['request', 'reply', 'error', 'data', 'other', 'overheard'] as const;
/** A script that answers without end must not make a state without end. */
const MAX_DRAFTS = 4;

const blank = defineAttacker({ id: 'script' });

export function improvising(script: typeof blank): { readonly kind: 'attacker' } {
  const listen = { actions: 'noteValues' } as const;
  return script
    .extend({
      id: script.id,
      assumptions: [
        'The attacker follows its script, but may delay a forged frame, and fill the fields that the script does not know as `general` would.',
      ],
      context: { heardValues: EMPTY_MEMORY, drafts: [] as readonly Draft[] },
      events: { drafted: payload<{ draft: Draft }>() },
      overhears: true,
      drafts: true,
    })
    .define(HEARD, {
      actions: {
        noteValues: ({ context, event, knows, set }) =>
          set({ heardValues: learn(context.heardValues, event, knows, MEANS) }),
      },
    })
    .forges(({ self, context, knows, secret }) => {
      const [draft] = context.drafts;
      if (!draft) return undefined;
      const { frame, open, to, as } = draft;
      const means = { self, ownSecret: secret(), knows, memory: context.heardValues, params: MEANS };
      const fields = Object.entries(knows.frames[frame.type]!.fields).map(([name, field]) => [
        name,
        open.includes(name) ? fieldOptions(means, frame.type, name, field) : either([frame[name] ?? null]),
      ]);
      const shortcuts = { reads: true, merging: true, idle: true };
      return { to: either([to]), as: either([as]), frames: { [frame.type]: Object.fromEntries(fields) }, shortcuts };
    })
    .chart('improvising', {
      on: {
        ...Object.fromEntries(HEARD.map((type) => [type, listen])),
        drafted: {
          actions: ({ context, event, set }) => set({ drafts: [...context.drafts, event.draft].slice(0, MAX_DRAFTS) }),
        },
        forged: { actions: ({ context, set }) => set({ drafts: context.drafts.slice(1) }) },
      },
    });
}
