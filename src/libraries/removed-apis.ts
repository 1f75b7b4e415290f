import { apis, lastNameOf, table } from './table.ts';

/** Versions from `from` up to, but not including, `until`. */
export type VersionRange = [from: string, until?: string];

/** A way of removing a listener that some versions of a package no longer have. */
export interface RemovedApi {
  package: 'react-native' | 'expo-notifications' | 'expo-linking' | '@react-native-community/netinfo';
  /** Where calling it throws. */
  missing: VersionRange[];
  /** Where it exists but removes nothing. */
  ineffective?: VersionRange;
  /** Events for which it works all the same. */
  worksFor?: string[];
  /** It takes the subscription, not the event and listener. */
  takesSubscription?: true;
}

const GONE_IN_70: RemovedApi = { package: 'react-native', missing: [['0.70.0']] };
const BROKEN_SINCE_65: RemovedApi = { ...GONE_IN_70, ineffective: ['0.65.0', '0.70.0'] };

export const REMOVED_APIS = table<RemovedApi>({
  'react-native:AppState.removeEventListener': { ...BROKEN_SINCE_65, worksFor: ['memoryWarning'] },
  'react-native:AccessibilityInfo.removeEventListener': BROKEN_SINCE_65,
  'react-native:{Linking,Dimensions}.removeEventListener': GONE_IN_70,
  'react-native:Appearance.removeChangeListener': { package: 'react-native', missing: [['0.69.0']] },
  'react-native:BackHandler.removeEventListener': { package: 'react-native', missing: [['0.77.0']] },
  'react-native:Keyboard.removeListener': { package: 'react-native', missing: [['0.65.0', '0.66.3'], ['0.70.0']] },
  'react-native:Keyboard.removeEventListener': { package: 'react-native', missing: [['0.0.0', '0.65.0'], ['0.66.3']] },
  'react-native:{DeviceEventEmitter,NativeAppEventEmitter,NativeEventEmitter(),Linking}.removeListener': GONE_IN_70,
  'react-native:DeviceEventEmitter.removeSubscription': { ...GONE_IN_70, takesSubscription: true },
  'react-native:NativeEventEmitter().removeSubscription': {
    package: 'react-native',
    missing: [['0.65.0']],
    takesSubscription: true,
  },
  'expo-notifications:remove{Notification,PushToken}Subscription': {
    package: 'expo-notifications',
    missing: [['0.32.0']],
    takesSubscription: true,
  },
  'expo-linking:removeEventListener': { package: 'expo-linking', missing: [['4.0.0']] },
  'netinfo:removeEventListener': { package: '@react-native-community/netinfo', missing: [['5.0.0']] },
});

export const REMOVED_CALLS = new Set([...REMOVED_APIS.keys()].map(lastNameOf));

/** What react-native-web still has. */
export const KEPT_ON_THE_WEB = apis(
  'react-native:{Dimensions,BackHandler,Linking,AccessibilityInfo}.removeEventListener',
  'react-native:Keyboard.removeListener',
);
