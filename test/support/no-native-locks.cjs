// For `node --require`: makes fs-native-extensions fail to load, as it does on a platform that it has no build for.
process.dlopen = () => {
  throw new Error('no build for this platform');
};
