import { QueryClient } from '@tanstack/react-query';

/** For what is read from disk or derived. It is cleared when a project closes, so keys need not name the project. */
export const queryClient = new QueryClient({
  defaultOptions: {
    // Nothing here needs a network, so being offline must not pause it.
    queries: { networkMode: 'always', retry: false, staleTime: Infinity, structuralSharing: false },
    mutations: { networkMode: 'always' },
  },
});
