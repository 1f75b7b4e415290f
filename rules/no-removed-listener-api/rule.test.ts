import { effect, ruleCases, source } from '../../tests/support/cases.ts';

const on = (version, more = {}) => ({ settings: { versions: { 'react-native': version } }, ...more });
const pair = (add, remove, event = 'change') =>
  effect(`${add}('${event}', log); return () => ${remove}('${event}', log);`);
const APP_STATE = ['AppState.addEventListener', 'AppState.removeEventListener'];
const marked = ([add, remove], event) => pair(add, `«${remove}»`, event);
const KEYBOARD = ['Keyboard.addListener', 'Keyboard.removeListener'];
const BACK = ['BackHandler.addEventListener', 'BackHandler.removeEventListener'];
const LINKING = ['Linking.addEventListener', 'Linking.removeEventListener'];
const NOTIFICATIONS = "import * as N from 'expo-notifications';";

ruleCases('no-removed-listener-api', {
  silent: {
    'no-candidate': {
      'what react-native-web still has': [
        effect("return () => Dimensions.removeEventListener('change', log);"),
        { filename: 'Example.web.tsx' },
      ],
      'AppState before 0.65': [pair(...APP_STATE), on('0.64.4')],
      'memoryWarning on 0.69': [pair(...APP_STATE, 'memoryWarning'), on('0.69.12')],
      'Linking on 0.69': [pair(...LINKING), on('0.69.12')],
      'Keyboard once it was back': [pair(...KEYBOARD), on('0.66.3')],
      'BackHandler on 0.76': [pair(...BACK), on('0.76.9')],
      'the DOM': effect("return () => window.removeEventListener('change', log);"),
      'an Animated value': effect('const v = new Animated.Value(0); return () => v.removeListener(id);'),
      'expo-notifications 0.31': [
        effect('return () => N.removeNotificationSubscription(id);', '[]', NOTIFICATIONS),
        { settings: { versions: { 'expo-notifications': '0.31.4' } } },
      ],
    },
    'cannot-throw': {
      'an optional call': effect("return () => AppState.removeEventListener?.('change', log);"),
    },
  },
  low: {
    'feature-tested': {
      'a test of the method': effect(
        "return () => { if (AppState.removeEventListener) «AppState.removeEventListener»('change', log); };",
      ),
      'a fallback for a missing subscription': effect(
        "const sub = AppState.addEventListener('change', log); return () => { if (sub) sub.remove(); else «AppState.removeEventListener»('change', log); };",
      ),
    },
  },
  reported: {
    "Expo's push token remover": effect(
      'return () => «removePushTokenSubscription»(id);',
      '[]',
      "import { removePushTokenSubscription } from 'expo-notifications';",
    ),
    "Linking's inherited remover": effect("return () => «Linking.removeListener»('url', log);"),
    'an unknown version': [
      marked(APP_STATE),
      {
        says: 'react-native 0.70.0 and later',
        offers: ["const subscription = AppState.addEventListener('change', log); return () => subscription.remove();"],
      },
    ],
    'AppState on 0.70': [marked(APP_STATE), on('0.70.0', { says: 'throws' })],
    'AppState on 0.65': [marked(APP_STATE), on('0.65.0', { says: 'silently removes nothing' })],
    'Linking on 0.70': [marked(LINKING), on('0.70.0')],
    "Keyboard's gap": [marked(KEYBOARD), on('0.66.2')],
    'BackHandler on 0.77': [marked(BACK), on('0.77.0')],
    'a guard that only shows that there is a subscription': effect(
      "const sub = AppState.addEventListener('change', log); return () => { if (sub) «AppState.removeEventListener»('change', log); };",
    ),
    'expo-notifications': [
      effect(
        'const sub = N.addPushTokenListener(log); return () => «N.removeNotificationSubscription»(sub);',
        '[]',
        NOTIFICATIONS,
      ),
      { offers: ['() => sub.remove()'] },
    ],
    'a class': [
      source(
        "class A {\n  componentDidMount() { AppState.addEventListener('change', this.on); }\n  componentWillUnmount() { «AppState.removeEventListener»('change', this.on); }\n}",
      ),
      {
        offers: [
          "private changeSubscription?: { remove(): void }; componentDidMount() { this.changeSubscription = AppState.addEventListener('change', this.on); } componentWillUnmount() { this.changeSubscription?.remove(); }",
        ],
      },
    ],
    'a removal with no subscription in sight': [
      effect("return () => «AppState.removeEventListener»('change', log);"),
      { offers: [] },
    ],
  },
});
