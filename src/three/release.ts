import { REVISION } from 'three';

/** The newest release of three.js whose private fields have been checked. */
export const NEWEST_KNOWN_RELEASE = 188;

export const release = (): number => Number.parseInt(REVISION, 10);

/** On a newer one, whatever rests on private fields is left to three.js. */
export const isKnownRelease = (): boolean => release() <= NEWEST_KNOWN_RELEASE;
