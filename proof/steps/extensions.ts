// How an engine's steps number its extension variables: consecutively, from a first number on.

/** As the first number, it says that there are none. */
export const NO_EXTENSIONS = 0;
/** The first number if the formula may grow, or is split. It is past MAX_VARIABLE, so no user can name one. */
export const EXTENSION_RANGE = 1 << 30;

/** In a proof that is handed out, they follow the formula's variables, and must stay within MAX_VARIABLE too. */
export function hasRoomForExtensions(lastVariable: i32): boolean {
  return lastVariable < EXTENSION_RANGE >> 1;
}
