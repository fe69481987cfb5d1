// What the page is to look for when it is asked what is on screen. The order is that of the outline.
import { structure } from '@extest-ui/locators';
import { By, type Locator } from 'selenium-webdriver';
import { tabFields } from '../editor/layout';
import { fields } from '../engine/fields';
import { requireQuery } from '../engine/target';
import { locators } from '../engine/window';
import type { Fields, OutlineKind } from '../in-page/protocol';
import { pickFields } from '../input/quick-picks';
import { notificationFields } from '../notifications/notification';
import { sectionTitle } from '../side-bar/view-section';

const menuDepth = 4;
const text = { label: fields.text() };
const disabled = fields.hasClass('disabled');
const button = { label: fields.attribute('aria-label'), opensMenu: fields.attribute('aria-haspopup'), disabled };

function kind(name: string, each: Locator, read: Fields = {}, parts: OutlineKind[] = []): OutlineKind {
  return { name, each: requireQuery(each), fields: read, parts };
}

/** For an element that shows only on hover, or has no size. */
function evenHidden(found: OutlineKind): OutlineKind {
  return { ...found, includeHidden: true };
}

function menu(name: string, depth: number = menuDepth): OutlineKind {
  const { constructor: each, itemElement, itemText, itemLabel, itemLink, itemNesting } = locators().ContextMenu;
  const item = {
    label: fields.attribute(itemText, itemLabel),
    nests: fields.has(itemNesting),
    focused: fields.hasClass('focused'),
    checked: fields.attribute('aria-checked', itemLink),
    disabled,
  };
  return kind(name, each, {}, [kind('menu item', itemElement, item, depth > 1 ? [menu('submenu', depth - 1)] : [])]);
}

function popUps(): OutlineKind[] {
  const { Dialog, TitleBar, Input, InputBox, Notification, NotificationsCenter, Workbench } = locators();
  const { label, description, id, separator } = pickFields();
  const pick = {
    label,
    description,
    id,
    separator,
    index: fields.attribute(structure.rowIndexAttribute),
    focused: fields.hasClass('focused'),
    checked: fields.attribute(Input.quickPickIsSelected, Input.quickPickCheckbox),
  };
  const input = {
    label: fields.text(Input.title),
    placeholder: fields.attribute('placeholder', Input.input),
    value: fields.valueUnlessSecret(Input.input),
    message: fields.text(InputBox.message),
    busy: fields.shown(InputBox.progress),
  };
  const notification = (each: Locator): OutlineKind =>
    kind('notification', each, notificationFields(), [
      kind('notification action', Notification.action, text),
      evenHidden(kind('close', Notification.dismiss)),
      evenHidden(kind('arrow', Notification.expand)),
    ]);
  return [
    kind('dialog', Dialog.constructor, { label: fields.text(Dialog.message), detail: fields.text(Dialog.details) }, [
      kind('dialog button', Dialog.button, { ...text, focused: fields.focused() }),
      kind('close', Dialog.closeButton),
    ]),
    kind('menu bar', TitleBar.constructor, {}, [
      kind(
        'menu item',
        TitleBar.itemElement,
        { label: fields.attribute(TitleBar.itemLabel), nests: fields.has(TitleBar.itemTitle) },
        [menu('submenu')],
      ),
    ]),
    menu('menu'),
    kind('input', InputBox.constructor, input, [
      kind('pick', InputBox.row, pick, [evenHidden(kind('pick action', Input.button, button))]),
      kind('input action', Input.titleButton, button),
      kind('ok', Input.okButton),
      kind('field', Input.inputBox),
    ]),
    notification(Workbench.notificationContainer),
    kind('notification center', NotificationsCenter.constructor, {}, [notification(NotificationsCenter.row)]),
  ];
}

function section(): OutlineKind {
  const { ViewContent, ViewSection, WelcomeContent, TreeItem, TerminalView, OutputView, ProblemsView } = locators();
  const { ScmView, SearchView } = locators();
  const index = fields.attribute(structure.rowIndexAttribute);
  const row = {
    label: fields.text(TreeItem.label),
    wholeLabel: fields.text(TreeItem.wholeLabel),
    description: fields.text(TreeItem.description),
    index,
    level: fields.attribute('aria-level'),
    expanded: fields.attribute('aria-expanded'),
    selected: fields.hasClass('selected'),
    checked: fields.attribute('aria-checked', TreeItem.checkbox),
  };
  const own = {
    label: sectionTitle(),
    expanded: fields.attribute(ViewSection.headerExpanded, ViewSection.header),
    message: fields.text(ViewSection.message),
    isExplorer: fields.has(ViewContent.defaultView),
    box: fields.box(),
  };
  return kind('section', ViewContent.section, own, [
    kind('terminal', TerminalView.constructor, { line: fields.terminalLine(TerminalView.active) }),
    kind('output', OutputView.constructor, {}, [kind('line', By.css(structure.editor.row), text)]),
    kind('problems', ProblemsView.constructor, {}, [
      kind('problem', TreeItem.row, {
        label: fields.text(ProblemsView.label),
        index,
        file: fields.has(ProblemsView.file),
        error: fields.has(ProblemsView.error),
        warning: fields.has(ProblemsView.warning),
      }),
    ]),
    kind('search', SearchView.constructor, {
      value: fields.value(SearchView.input),
      message: fields.text(SearchView.summary),
    }),
    kind('source control', ScmView.tree),
    kind('header', ViewSection.header),
    evenHidden(kind('section action', ViewSection.button, button)),
    kind('welcome', ViewSection.welcomeContent, { text: fields.text(WelcomeContent.buttonOrText) }, [
      kind('welcome button', WelcomeContent.button, text),
    ]),
    kind('item', TreeItem.row, row, [
      kind('arrow', TreeItem.twistie),
      kind('checkbox', TreeItem.checkbox),
      evenHidden(kind('item action', TreeItem.actionLabel, button)),
    ]),
  ]);
}

function bars(): OutlineKind[] {
  const { ActivityBar, ViewControl, SideBarView, SecondarySideBar, BottomBarPanel, ViewTitlePart } = locators();
  const icon = {
    label: fields.attribute(ActivityBar.label, ActivityBar.itemLabel, ActivityBar.namePattern),
    open: fields.hasClass(ViewControl.klass),
    badge: fields.text(ViewControl.badge),
  };
  const views = [
    kind('view tab', BottomBarPanel.tabItem, { ...icon, label: fields.joinedText(BottomBarPanel.tabLabel) }),
    kind('heading action', ViewTitlePart.action, button),
    section(),
  ];
  return [
    kind('activity bar', ActivityBar.constructor, {}, [
      kind('view', ActivityBar.viewControl, icon),
      kind('global action', ActivityBar.globalAction, icon),
    ]),
    kind('side bar', SideBarView.constructor, { label: fields.text(ViewTitlePart.title) }, views),
    kind('panel', BottomBarPanel.constructor, {}, [kind('close', BottomBarPanel.closeAction), ...views]),
    kind('secondary side bar', SecondarySideBar.constructor, {}, views),
  ];
}

function editorGroup(): OutlineKind {
  const { EditorView, Editor, TextEditor, ContentAssist } = locators();
  const { editorContainer, lineNumbers, plainEditor } = TextEditor;
  const editor = { isText: fields.has(plainEditor), isWebview: fields.has(EditorView.webView), box: fields.box() };
  return kind('editor group', EditorView.editorGroup, { box: fields.box() }, [
    kind('tab', EditorView.tab, tabFields(), [evenHidden(kind('close', EditorView.closeTab))]),
    kind('editor action', EditorView.actionItem, button),
    kind('editor', Editor.constructor, editor, [
      kind('code lens', TextEditor.codeLens, text),
      kind('suggestions', ContentAssist.constructor, {}, [
        kind('suggestion', ContentAssist.itemRow, {
          label: fields.text(ContentAssist.itemLabel),
          focused: fields.hasClass('focused'),
        }),
      ]),
      kind('line', By.css(structure.editor.row), { number: fields.textBeside(lineNumbers, editorContainer) }),
      evenHidden(kind('text area', TextEditor.textArea)),
    ]),
  ]);
}

export function outlineKinds(): OutlineKind[] {
  const { StatusBar, WebView } = locators();
  const item = { label: fields.attribute(StatusBar.itemTitle), text: fields.text(), id: fields.attribute('id') };
  return [
    ...popUps(),
    ...bars(),
    editorGroup(),
    kind('status bar', StatusBar.constructor, { position: fields.text(StatusBar.selection) }, [
      kind('status item', StatusBar.item, item),
    ]),
    kind('webview', WebView.iframe, { box: fields.box() }),
  ];
}
