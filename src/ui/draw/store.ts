import { create } from 'zustand';

/** Whether the Draw panel is open. */
export const useDrawing = create<boolean>(() => false);
