import { create } from 'zustand';
import { useDocument } from '../document/store.js';

/** Whether the Draw panel is open. */
export const useDrawing = create<boolean>(() => false);

// Another problem opens on its sliders.
useDocument.subscribe(({ opening }, before) => opening !== before.opening && useDrawing.setState(false));
