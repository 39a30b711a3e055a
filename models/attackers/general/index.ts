import { defineAttacker, nodesOf, type Parameter, param } from '../../../src/model/index.js';
import { afterEvent } from './listening.js';
import { EMPTY_MEMORY, pooled } from './memory.js';
import { either, fieldOptions } from './options.js';

const HEARD = ['request', 'reply', 'error', 'data', 'other'] as const;
const onFrame = { actions: ['listen', 'followOrIgnore'] } as const;

const frameTypes: Parameter<string> = {
  default: 'any',
  help: 'the types of frame that it may forge',
  takes: 'any, or types of frame with commas between them',
  parse: (text) =>
    text
      .split(/[,\s]+/)
      .filter(Boolean)
      .join() || undefined,
};

function mayForge(known: readonly string[], listed: string): readonly string[] {
  if (listed === 'any') return known;
  // With nothing to forge it would lose to anything.
  const stray = listed.split(',').find((type) => !known.includes(type));
  if (stray !== undefined) throw new Error(`attacker.frames names ${stray}, and the frames are ${known.join(', ')}`);
  return listed.split(',');
}

export default defineAttacker({
  id: 'general',
  summary: 'Follows no script: obeys or ignores each frame, and forges any few frames from what it knows',
  rules: [
    'Overhears, and remembers the numbers, addresses, secrets, signatures, hashes and packets in each frame.',
    'May follow the protocol on any frame, data included, or ignore it. Both are free.',
    'May hold back any frame that the protocol would send unprompted.',
    'At any moment, while its budget lasts, sends a frame of any type, to all or to a node that it has heard.',
    'Fills each field with what it has heard in any field of that kind. It can hash and sign as itself, but not guess, unhash or sign as another.',
    "Runs the protocol's own stamps and actions in private, and tries the numbers that its rules compare fields with.",
    'Takes lists apart, and builds as much of a proof as its keys and what it has heard allow.',
    'Two of them know what either has heard.',
  ],
  parameters: {
    budget: param.integer(2, 'how many frames each attacker may change, replay or invent in a run', { max: 100 }),
    obeys: param.flag(true, 'it may follow the protocol'),
    withholds: param.flag(true, 'it may hold back what the protocol would send unprompted, as on a timer', {
      before: false,
    }),
    fakeSender: param.flag(true, "it may send under any node's name"),
    numbers: param.numbers('more numbers for it to try'),
    entries: param.integer(1, 'the most entries in a set, a table or a list of its own making', { max: 100 }),
    pathLength: param.limit('none', 'the most names in a path of its own making', { max: 100 }),
    about: param.choice(['anything', 'flows'], 'which origins and destinations its requests and replies may name'),
    requests: param.flag(true, 'it may forge requests'),
    otherFrames: param.flag(true, 'it may forge frames that are neither requests nor replies'),
    frames: frameTypes,
    namesOthers: param.flag(true, 'it may name other nodes in paths, and in node fields beside origin and destination'),
    without: param.choice(
      ['nothing', 'reads', 'merging', 'idle', 'forgetting', 'all'],
      'a shortcut of the search to switch off, which changes its speed and no verdict',
    ),
  },
  assumptions: [
    ({ budget }) =>
      `Each attacker changes, replays or invents at most ${budget} frame${budget === 1 ? '' : 's'} in a run, to all or to a node that it has heard.`,
    ({ numbers }) =>
      `It bids only 0, 4294967295, n-1, n, n+1 or n+2^31-1 for a number n that it has seen, r+100 for a requested r${numbers === 'none' ? '' : `, ${numbers}`}, or a declared threshold ±1.`,
    'Its ids and other numbers are within 1 of 0, the usual value or one that it has seen. Its hop counts are 0, 1, or one that it has seen, or that + 1.',
    ({ entries, pathLength }) =>
      `Unless it has heard them, its paths hold ${pathLength === 'none' ? '' : `at most ${pathLength} `}distinct names, and its sets and tables at most ${entries}. It makes up no packet.`,
    "It also writes any value that the protocol's rules give a field, or test it for. It signs only as itself, and cannot guess a secret or invert a hash.",
    ({ obeys }) => !obeys && 'It never follows the protocol.',
    ({ obeys, withholds }) => obeys && !withholds && 'It sends all that the protocol would send on a timer.',
    ({ fakeSender }) => !fakeSender && 'It sends under its own name only.',
    ({ requests }) => !requests && 'It forges no request.',
    ({ otherFrames }) => !otherFrames && 'It forges nothing but requests and replies.',
    ({ frames }) => frames !== 'any' && `It forges only frames of type ${frames}.`,
    ({ namesOthers }) =>
      !namesOthers && 'In paths, and in node fields beside origin and destination, it names only itself.',
    ({ about }) =>
      about === 'flows' &&
      "Its requests and replies have a flow's source as origin, and a flow's destination or a bait as destination.",
  ],
  context: { spent: 0, memory: EMPTY_MEMORY },
  narrowings: ({ budget, pathLength }) => {
    const one = Math.min(budget, 1);
    const two = Math.min(budget, 2);
    const replies = { about: 'flows', requests: false } as const;
    const asItself = { ...replies, fakeSender: false, namesOthers: false };
    return [
      { ...asItself, budget: one },
      { ...replies, otherFrames: false, fakeSender: false, budget: one, pathLength: pathLength === 0 ? 0 : 1 },
      { ...replies, budget: one, pathLength: pathLength === 0 ? 0 : 1 },
      { ...asItself, budget: two },
      { budget: one, about: 'flows' },
      replies,
      { budget: one },
      { about: 'flows' },
    ];
  },
  overhears: true,
  follows: ({ obeys }) => obeys,
})
  .define({
    guards: {
      isSpent: ({ context, params }) => context.spent >= params.budget,
      /** What it knows can still matter while it, or a partner, has a frame left. */
      needsMemory: ({ context, params, knows }) =>
        context.spent < params.budget ||
        nodesOf(knows.partners).length > 0 ||
        ['forgetting', 'all'].includes(params.without),
    },
  })
  .define([...HEARD, 'overheard', 'start'], {
    actions: {
      listen: (scope) => {
        if (scope.check('needsMemory')) scope.set({ memory: afterEvent(scope, scope.context.memory, scope.params) });
      },
    },
  })
  .define(HEARD, {
    actions: {
      followOrIgnore: ({ params, event, choose, follow, drop }) => {
        if (params.obeys && choose(['follow', 'ignore']) === 'follow') follow();
        else drop(event.frame);
      },
    },
  })
  .define({
    actions: {
      spend: ({ context, set }) => set({ spent: context.spent + 1 }),
      forget: ({ check, set }) => {
        if (!check('needsMemory')) set({ memory: EMPTY_MEMORY });
      },
    },
  })
  // On a frame that it is handed, it has had its choice.
  .tamper(({ params, frame, prompted, choose }) =>
    prompted || !params.withholds || choose(['send', 'withhold']) === 'send' ? frame : undefined,
  )
  .forges(({ self, context, shared, params, knows, check, secret }) => {
    if (check('isSpent')) return undefined;
    const memory = pooled(
      context.memory,
      shared.map((other) => other.memory),
    );
    const means = { self, ownSecret: secret(), knows, memory, params };
    const allowed = mayForge(Object.keys(knows.frames), params.frames);
    const types = Object.entries(knows.frames).filter(
      ([type, { role }]) =>
        allowed.includes(type) && (role === 'reply' || (role === 'request' ? params.requests : params.otherFrames)),
    );
    const frames = types.map(([type, { fields }]) => [
      type,
      Object.fromEntries(Object.entries(fields).map(([name, field]) => [name, fieldOptions(means, type, name, field)])),
    ]);
    const isOn = (shortcut: string): boolean => params.without !== shortcut && params.without !== 'all';
    return {
      to: either(
        [null],
        memory.senders.inAnyOrder.filter((node) => node !== self),
      ),
      as: either([self], params.fakeSender ? nodesOf(knows.nodes) : []),
      frames: Object.fromEntries(frames),
      shortcuts: { reads: isOn('reads'), merging: isOn('merging'), idle: isOn('idle') },
    };
  })
  .chart('general', {
    initial: 'armed',
    on: {
      request: onFrame,
      reply: onFrame,
      error: onFrame,
      data: onFrame,
      other: onFrame,
      overheard: { actions: 'listen' },
      start: { actions: 'listen' },
    },
    states: {
      armed: { on: { forged: { actions: 'spend' } }, always: { guard: 'isSpent', target: 'spent' } },
      spent: { entry: 'forget' },
    },
  });
