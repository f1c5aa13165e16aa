import { useEffect } from 'react';
import { create } from 'zustand';

/** The view that wants the files that are dropped on the window, if one does. */
export const useFileTaker = create<{ invitation?: string; take?: (files: File[]) => void }>(() => ({}));

/** While the view is shown, dropped files go to `take`. A dropped folder still opens as a project. */
export function useDroppedFiles(invitation: string, take: (files: File[]) => void): void {
  useEffect(() => {
    useFileTaker.setState({ invitation, take });
    return () => useFileTaker.setState({}, true);
  }, [invitation, take]);
}
