import { create } from 'zustand';
import type { Place } from '../../language/index.js';

/** The place that the editor was last asked to select. */
export const useReveal = create<{ place: Place | undefined }>(() => ({ place: undefined }));

export const reveal = (place: Place): void => useReveal.setState({ place });
