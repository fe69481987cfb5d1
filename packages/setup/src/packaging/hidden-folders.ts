/** A file by this name marks a folder as ours. Packaging treats such a folder as empty. */
export const storageMarker = '.extest-storage';
