// The protocol that an attacker faces if none is named. Unlike the catalogue, it is there without an `await`.
export { default as BASE_PROTOCOL } from '../../models/protocols/aodv/index.js';
