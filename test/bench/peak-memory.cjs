// Preloaded into a measured process. The figure covers all of its threads.
process.on("exit", () => console.error(`peak kB ${process.resourceUsage().maxRSS}`));
