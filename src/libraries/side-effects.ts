import { apis, table, unnamedTable } from './table.ts';

// Calls and assignments that change something outside the component.

export type SideEffect = 'navigation' | 'dispatch' | 'storage';

export const SIDE_EFFECTS = table<SideEffect>({
  '{next/navigation,next/router}:useRouter().{push,replace,back,refresh,reload}': 'navigation',
  'next/router:{push,replace,back}': 'navigation',
  'react-router:{useNavigate(),useHistory().push,useHistory().replace,useHistory().goBack}': 'navigation',
  'navigation:useNavigation().{navigate,push,replace,reset,goBack,pop,popTo,popToTop,dispatch}': 'navigation',
  'navigation:{useRouter(),router}.{navigate,push,replace,back,dismiss,dismissTo,dismissAll}': 'navigation',
  'global:location.{assign,replace,reload}': 'navigation',
  'react-redux:{useDispatch,useDispatch.withTypes()}()': 'dispatch',
  'global:{localStorage,sessionStorage}.{setItem,removeItem,clear}': 'storage',
  'async-storage:{setItem,removeItem,mergeItem,clear}': 'storage',
  'js-cookie:{set,remove}': 'storage',
});

export const SIDE_EFFECT_TARGETS = unnamedTable<SideEffect>({
  'global:{location,location.href,document.location,document.location.href}': 'navigation',
  'global:document.cookie': 'storage',
});

/** Calls that set a navigator's state without going anywhere, so that repeating them outside render does no harm. */
export const NAVIGATOR_UPDATES = apis('navigation:useNavigation().setOptions');
