import { AsyncLocalStorage } from 'node:async_hooks';

/** Set while a flow's file is being imported, when it must not start a run of itself. */
export const importing = new AsyncLocalStorage<true>();
