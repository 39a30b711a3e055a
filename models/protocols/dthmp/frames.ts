// What the nodes send and keep.

import { type FrameOf, field, type Heard, type NodeId, type NodeTable, payload } from '../../../src/model/index.js';
import aomdv from '../aomdv/index.js';
import type { Threshold } from './filter.js';
import { parameters } from './parameters.js';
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
  parameters,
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
