// What the kernel and its host both read in the kernel's memory. This file is compiled into each of them.

/** Addresses: the state at hand, the one that it follows, what has been read of its links, and each node's earlier twin. */
export const ROW = 1024;
export const PARENT = 1408;
export const READS = 1792;
export const TWINS = 2048;
/** One integer each: the bits `JUDGES_VIEWS` and on, and those of `NodeStates.reached`. */
export const WATCH = 2176;
export const REACHED = 2180;
/** The kernel's own arrays follow, and from here on the host hands out the memory. */
export const HEAP = 16384;

/** The integers in the record of a node state. Those that start as -1 are asked of the host when first needed. */
export const FLAGS = 0;
export const POPPED = 1;
/** Two states of one form are equal but for the names of their own node and of the relays that they name. */
export const FORM = 2;
/** A hash of the form, which is the same in every run, so that counts of states are too. */
export const COLOUR = 3;
/** The relays that it names, as a mask; and where they start in the list of all names, times 32, plus their number. */
export const NAMED = 4;
export const NAMES = 5;
/** Of its first frame: the events of hearing and of overhearing that, and the addressee. */
export const HEARD = 6;
export const OVERHEARD = 7;
export const TO = 8;
/** Equal for states whose watched views are equal. */
export const VIEW = 9;
/** `GRAPHS` masks of the nodes that it points to. */
export const EDGES = 10;
export const GRAPHS = 4;
/** Whether it has a move or can forge. */
export const MOVES = 14;
export const RECORD_BYTES = 64;

/** The bits of `FLAGS`. The first ones are as in `NodeStates.flags`. */
export const QUEUED = 1;
export const TIMING = 2;
export const ACTED = 4;
export const OVERFLOW = 16;
/** Its only frame is an honest broadcast without data. */
export const MAY_BE_SILENT = 256;
export const CARRIES_DATA = 512;
export const TUNNELS = 1024;

/** The integers in the record of a `Progress`. The first three are as in `Changed`. */
export const WORD = 0;
export const CHANGED_ENDS = 1;
export const NAMES_NODES = 2;
/** A transmission does no more than give its frame to those in range. */
export const IS_PLAIN = 3;
export const HAS_DATA = 4;
/** The flags of nodes under which a step that is no transmission or move may be enabled while frames wait. */
export const OTHERS_IF = 5;
/** A mask for each node. */
export const FLIPS = 8;
export const PROGRESS_BYTES = 160;

/** The bits of `WATCH`. A change of a view, or any step, must be put to the properties at once. */
export const JUDGES_VIEWS = 1;
export const JUDGES_ALL = 2;
/** A check of whole states waits until the state is visited, and may be left out where the edges have no cycle. */
export const JUDGES_LATER = 4;
export const NEEDS_CYCLE = 8;
export const IS_VACUOUS = 16;
export const WATCHES_HAND_OVERS = 32;
export const IS_OVER = 64;

/** The bits of the options of a search. */
export const WITH_TWINS = 1;
export const WITH_SYMMETRY = 2;
export const WITH_SILENCE = 4;
export const WITH_READS = 8;
export const WITH_LATE_CHANGES = 16;
