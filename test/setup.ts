// Test files that share a process still get their own copies of the support files, whose hooks
// clear up after one file.
import { vi } from "vitest";

vi.resetModules();
