import { useProject } from '../state/project.ts';

export const isMutual = (behavior: string | undefined): boolean =>
  useProject.getState().behaviors.some(({ name, mutual }) => name === behavior && mutual);
