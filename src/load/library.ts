// What a user's file gets when it imports `holecheck`. Each entry file supplies that, since it lies above this layer.

let load: () => Promise<object>;

export function offerLibrary(loader: () => Promise<object>): void {
  load = loader;
}

export const loadLibrary = (): Promise<object> => load();
