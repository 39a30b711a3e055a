// Where the paper can be read in several ways. `literal` names the reading that is closest to its words.
import { param } from '../../../src/model/index.js';

export const parameters = {
  replySigner: param.choice(['destination', 'anyNode'], 'who may create a reply, under its own signature', {
    literal: { value: 'destination', section: '3.2' },
  }),
  badRequest: param.choice(['drop', 'rebroadcast'], 'what becomes of a request that fails the check', {
    literal: { value: 'rebroadcast', section: '3.2' },
  }),
  hopAuth: param.flag(true, 'a frame with a false sender is dropped', {
    literal: { value: true, section: '3, assumption 1' },
  }),
  errorNumbers: param.choice(['ignore', 'base'], 'the numbers in errors are ignored, or used as in plain AODV', {
    literal: { value: 'ignore', section: '3.3' },
  }),
  replyRaisesSeq: param.flag(false, 'the destination raises its number before every reply', {
    literal: { value: true, section: '2.1' },
  }),
};
