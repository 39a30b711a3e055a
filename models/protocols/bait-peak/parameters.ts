// Where the paper can be read in several ways. `literal` names the reading that is closest to its words.
import { param } from '../../../src/model/index.js';

export const parameters = {
  blame: param.choice(['record', 'sender'], 'whom PEAK blames, and whom the blacklist test of a reply looks at', {
    literal: { value: 'sender', section: 'IV, steps 11 to 16' },
  }),
  recordHolds: param.choice(['creator', 'lastSender'], 'relays leave the record alone, or write their own name', {
    literal: { value: 'creator', section: 'III' },
  }),
  baitWait: param.choice(
    ['timer', 'none'],
    'the source waits for answers to the bait, or sends both requests at once',
    {
      literal: { value: 'timer', section: 'IV, steps 3 to 8: the request lists those caught' },
    },
  ),
  baitWhen: param.choice(['everyDiscovery', 'once'], 'how often a source lays a bait', {
    literal: { value: 'everyDiscovery', section: 'III' },
  }),
  baitAddress: param.choice(['fresh', 'fixed'], 'each bait has its own address, or the network has one', {
    literal: { value: 'fresh', section: 'III: reuse is not mentioned' },
  }),
  listNeedsEntry: param.flag(false, 'a listed node is blacklisted only by those that had a request or reply from it', {
    literal: { value: true, section: 'IV, step 9' },
  }),
};
