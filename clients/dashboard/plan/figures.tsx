import type { PlanView, Scene } from '../contract.js';
