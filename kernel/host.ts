// What the kernel asks of src/search/lazy/lazy-explorer.ts. Any of these may move the records and the lists.

/** As in `NodeStates`. */
export declare function hear(state: i32, event: i32): i32;
export declare function wouldIgnore(state: i32, event: i32): bool;
/** Fills in a field of a state's record that was -1, and returns it. */
export declare function complete(state: i32, field: i32): i32;
/** The same for a frame and for a progress. */
export declare function completeFrame(frame: i32, field: i32): i32;
export declare function completeProgress(progress: i32, field: i32): i32;
/** The progress after a late change of that link. */
export declare function change(progress: i32, a: i32, b: i32): i32;

/** These two push successors of `PARENT`: all, or those of one transmission. */
export declare function takeAll(): void;
export declare function takeTransmission(sender: i32): void;

/** Judges `ROW`, in which these receivers have changed. Says whether a check is left for later. */
export declare function judge(receivers: i32): bool;
export declare function judgeLater(): void;
/** `ROW` is on the path already. */
export declare function noteCycle(): void;
/** The path is suspiciously long, or a queue of `ROW` is. Returns the depth at which to ask again. */
export declare function inspect(): i32;

/** Memory that is all zeros. */
export declare function allocate(bytes: i32): usize;
export declare function release(address: usize): void;
