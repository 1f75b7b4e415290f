const isBefore = (version, minor) => Number(version.split('.')[1]) < minor;

/** React Native's event sources, as they behave in one version. */
export function createReactNative(version) {
  const registered = new Set();
  const AppState = {
    addEventListener(_event, handler) {
      // From 0.65 on it is a wrapper that gets registered, which the old removal method cannot find.
      const entry = isBefore(version, 65) ? handler : (status) => handler(status);
      registered.add(entry);
      return isBefore(version, 65) ? undefined : { remove: () => registered.delete(entry) };
    },
    ...(isBefore(version, 70) && { removeEventListener: (_event, handler) => void registered.delete(handler) }),
  };
  const PanResponder = { create: (config) => ({ panHandlers: { onMouseUp: config.onPanResponderRelease } }) };
  return { exports: { AppState, PanResponder }, emit: () => [...registered].forEach((entry) => entry('active')) };
}
