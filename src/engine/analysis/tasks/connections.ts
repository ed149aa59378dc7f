// Tasks of the tests of connections.
export {};
