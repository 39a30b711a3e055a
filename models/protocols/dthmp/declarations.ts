import {
  type FrameOf,
  field,
  type Heard,
  type NodeId,
  type NodeTable,
  param,
  payload,
} from '../../../src/model/index.js';
import aomdv from '../aomdv/index.js';
import type { Threshold } from './filter.js';
import type { Selected } from './selection.js';

export type HeldReply = Heard<
  FrameOf<typeof aomdv.types, 'rrep'> & { readonly creator: NodeId; readonly path: readonly NodeId[] }
>;

/** A request, as it and its replies name it. */
export interface Asked {
  readonly origin: NodeId;
  readonly id: number;
  readonly dest: NodeId;
}

export interface Window {
  readonly request: Asked;
  readonly replies: readonly HeldReply[];
  /** Once it has closed, and only if late replies are tested. */
  readonly threshold?: Threshold;
}

export const declared = aomdv.extend({
  id: 'dthmp',
  summary: 'Each hop bars the creators of bids above the mean, and the source sends copies over all paths left',
  source:
    'Rama Rao and Nageswara Rao, Innovative Technique to Detect and Prevent Malicious Nodes in AOMDV against Blackhole Attacks in MANET, 2022',
  claim:
    'Detects and blocks single and collaborating black holes that announce high numbers, and data arrives as long as one path in each group is clean.',
  rules: [
    'A node that sends or passes on a request holds its replies in a window. Windows far from the source close first.',
    'A window closes at its timer, or at the sixth reply.',
    'The node blacklists the creator of each reply whose number is above the mean of the window.',
    'A relay sends each surviving reply over every reverse path, and adds itself to the path in it.',
    'The source selects the shortest paths, whatever their numbers, and deals them into groups.',
    "Each packet is cut into one part for each group, and each part is sent over all of its group's paths.",
    'The source forgets a path when the link to its first hop fails, or that hop sends an error.',
  ],
  assumptions: [
    'The paper encrypts each part and expects some copies to meet black holes. The model has no encryption, so `delivery` tests its claim, and a captured copy does not.',
  ],
  parameters: {
    filterAt: param.choice(['all', 'relays', 'source'], 'which nodes compare replies with their mean', {
      literal: { value: 'relays', section: '4.1.1' },
    }),
    window: param.choice(['countOrTimer', 'count'], 'whether a node that filters stops waiting for its last reply', {
      literal: { value: 'count', section: '4.1.1 and Figure 11' },
    }),
    maxReplies: param.integer(6, 'how many replies close a window', {
      min: 1,
      max: 255,
      literal: { value: 6, section: '5, Table 2' },
    }),
    lateReplies: param.choice(['drop', 'test'], "a late reply is dropped, or meets the closed window's mean", {
      literal: { value: 'drop', section: '4.1.2, which forwards only the stored replies' },
    }),
    onExcess: param.choice(['blacklist', 'dropReply'], 'a bid above the mean bars its creator, or only that reply', {
      literal: { value: 'blacklist', section: '4.1.1' },
    }),
    dataPath: param.choice(['pinned', 'table'], "a copy follows its reply's path, or each relay's first path", {
      literal: { value: 'pinned', section: '4, Figure 13' },
    }),
    sourceKeeps: param.choice(['allSurvivors', 'newest'], 'the source selects among all bids, or the highest only', {
      literal: { value: 'allSurvivors', section: '4, Figure 15' },
    }),
    maxSelected: param.integer(120, 'how many paths the source selects', {
      min: 1,
      max: 1000,
      literal: { value: 120, section: '4, Multiple paths Routing Technique' },
    }),
    groups: param.integer(1, 'into how many groups the paths are dealt, and parts a packet is cut', {
      min: 1,
      max: 255,
      literal: { value: 6, section: '4, Multiple paths Routing Technique' },
    }),
    brokenPath: param.choice(['silent', 'reported'], 'whether a relay tells the source that a pinned path has broken', {
      literal: { value: 'reported', section: '2.1' },
      // A relay with a spare path sends no error, so among moving nodes the source would keep dead paths for ever.
      simulate: 'reported',
    }),
    margin: param.limit('none', 'a repair, not in the paper: the threshold is the lowest bid plus this, not the mean'),
  },
  frames: {
    rrep: { fields: { creator: field.node, path: field.path } },
    // Both paths begin with the source.
    data: { fields: { path: field.optional(field.path, ({ dataPath }) => dataPath === 'pinned') } },
    rerr: { fields: { broken: field.optional(field.path, ({ brokenPath }) => brokenPath === 'reported') } },
  },
  context: {
    windows: {} as Readonly<Record<string, Window>>,
    /** At a source: its route to each destination. No list is empty. */
    selected: {} as NodeTable<readonly Selected[]>,
  },
  events: {
    /** Milestone: the node has sent or passed on a request, with this hop count. */
    asked: payload<{ request: Asked; hops: number }>(),
    /** Milestone: the filter has passed these replies. Its blacklistings have taken effect. */
    filtered: payload<{ request: Asked; replies: readonly HeldReply[] }>(),
  },
  blacklists: ({ onExcess }) => onExcess === 'blacklist',
  // Windows of neighbouring depths close one unit apart, which must cover a hop out and back: NODE_TRAVERSAL_TIME.
  timerUnitMs: 40,
});
