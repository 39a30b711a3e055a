// The mechanisms, and the limits and waits of the search.
import { param } from '../../../src/model/index.js';

/** Each can be switched off, to show what it is for. */
const mechanism = (help: string) => param.flag(true, help, { readings: [] });

export const parameters = {
  signedRequests: mechanism("a request needs its source's signature"),
  namedSenders: mechanism('the sender of a request or of data must be the previous node on its path'),
  signedReplies: mechanism("a reply needs its destination's signature"),
  freshReplies: mechanism('the source takes a reply to its latest request only'),
  retracedReplies: mechanism('a reply gives a route only if each hop got it from the next on its path'),
  floodedReplies: mechanism('after a request without a reply, the source asks for a flooded one'),
  signedData: mechanism("data needs its source's signature"),
  signedDataHops: mechanism('data needs the signature of the previous node on its path'),
  freshData: mechanism('a node takes data only with a higher serial number than the last'),
  signedAcks: mechanism("an acknowledgement needs its destination's signature"),
  signedErrors: mechanism('an error needs the signature of a relay on its path'),
  maxAvoided: param.integer(1, 'how many relays one request may avoid', { max: 8, simulate: 3 }),
  retries: param.integer(0, 'how often a failed search starts over before data is dropped', {
    max: 100,
    simulate: 2,
  }),
  replyWait: param.integer(5, 'how long the source waits for a reply, in units of 100 ms', { min: 1 }),
  ackWait: param.integer(5, 'how long it waits for an acknowledgement', { min: 1 }),
  pause: param.integer(10, 'how long it rests after a failed search', { min: 1 }),
  window: param.limit('none', 'how many of its packets may be under way at once', { min: 1, simulate: 2 }),
  bufferSize: param.integer(64, 'how many unacknowledged packets it keeps for a destination', { min: 1 }),
};
