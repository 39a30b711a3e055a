// What the nodes send and keep.

import { type Carries, field, type NodeTable, payload } from '../../../src/model/index.js';
import aodv from '../aodv/index.js';
import { parameters } from './parameters.js';
import type { PathList } from './paths.js';

export type Marks = Readonly<Record<string, true>>;

export const declared = aodv.extend({
  id: 'aomdv',
  parameters,
  frames: {
    rreq: { fields: { firstHop: field.node } },
    rrep: { fields: { id: field.id, lastHop: field.node } },
  },
  context: {
    pathLists: {} as NodeTable<PathList>,
    /** For each request: the paths that have carried a reply. */
    usedPaths: {} as Readonly<Record<string, Marks>>,
  },
  events: {
    /** Milestone: a later copy of a request has given a reverse path, or is the destination's to answer. */
    laterCopy: payload<Carries<'rreq'>>(),
  },
});
