// What Jupyter starts. Node handles a signal only between tasks, so a computing kernel would miss
// Jupyter's SIGINT. This idle process takes it instead, and tells the kernel's watchman thread.
import { spawnKernel } from "./spawn";

const kernel = spawnKernel([process.argv[2]], { stdio: "inherit" });
process.on("SIGINT", kernel.interrupt);
kernel.child.on("exit", (status) => process.exit(status ?? 1));

// If Jupyter is killed, another process adopts this one.
const jupyter = process.ppid;
setInterval(() => {
  if (process.ppid !== jupyter) process.exit(1);
}, 1000);
