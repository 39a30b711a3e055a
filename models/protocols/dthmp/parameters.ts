// Where the paper can be read in several ways. `literal` names the reading that is closest to its words.
import { param } from '../../../src/model/index.js';

export const parameters = {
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
};
