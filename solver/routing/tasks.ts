export const routingTasks = {};
