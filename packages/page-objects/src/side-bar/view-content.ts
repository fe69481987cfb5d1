import { AbstractElement } from '../abstract-element';
import { step } from '../engine/call';
import { Collection, type Item } from '../engine/collection';
import { fields } from '../engine/fields';
import { LiveElement, targetOf } from '../engine/live-element';
import { Miss, orThrow, quoteAll } from '../engine/miss';
import { readFlag } from '../engine/read';
import { Target } from '../engine/target';
import { locators } from '../engine/window';
import { ExtensionsViewSection } from '../extensions/extensions-view';
import type { Field } from '../in-page/protocol';
import { CustomTreeSection, DefaultTreeSection } from '../trees/tree-sections';
import { sectionExpanded, sectionTitle, type ViewSection, type ViewSectionConstructor } from './view-section';

type SectionFields = Record<'label' | 'expanded' | 'isExplorer' | 'isExtensions', Field>;
type SectionTest = (section: ViewSection) => boolean | PromiseLike<boolean>;

/** What lies under the heading of a side bar or of the panel: its sections. */
export class ViewContent extends AbstractElement {
  /** @param view a side bar or the panel; by default the main side bar */
  constructor(view?: AbstractElement) {
    const sideBar = view ? targetOf(view) : Target.inWorkbench('side bar', locators().SideBarView.constructor);
    super(new LiveElement(sideBar.part('content', locators().ViewContent.constructor)), view);
  }

  @step
  async hasProgress(): Promise<boolean> {
    return readFlag(targetOf(this), fields.has(locators().ViewContent.progress));
  }

  /**
   * The section with that title, in any case, or the first that the predicate accepts.
   * @param type the class to return it as, in place of the one that fits its content
   */
  getSection<T extends ViewSection>(title: string, type?: ViewSectionConstructor<T>): Promise<T>;
  getSection<T extends ViewSection>(predicate: SectionTest, type?: ViewSectionConstructor<T>): Promise<T>;
  @step
  async getSection(wanted: string | SectionTest, type?: ViewSectionConstructor<ViewSection>): Promise<ViewSection> {
    const sections = this.#sections();
    if (typeof wanted === 'string') return this.#toSection(await sections.get(wanted, { anyCase: true }), type);
    const found = await sections.watch(async (items) => {
      if (items instanceof Miss) return items;
      for (const item of items) if (await wanted(this.#toSection(item, type))) return this.#toSection(item, type);
      return new Miss('No section that the predicate accepts', {
        details: [`There are: ${quoteAll(items.map(({ label }) => label))}`],
      });
    });
    return orThrow(found);
  }

  @step
  async getSections(): Promise<ViewSection[]> {
    return (await this.#sections().all()).map((item) => this.#toSection(item));
  }

  #sections(): Collection<SectionFields> {
    const { section, defaultView, extensionsView } = locators().ViewContent;
    const sectionFields = {
      label: sectionTitle(),
      // Most methods of a section begin by asking for this.
      expanded: sectionExpanded(),
      isExplorer: fields.has(defaultView),
      isExtensions: fields.has(extensionsView),
    };
    return new Collection({ owner: targetOf(this), noun: 'section', each: section, fields: sectionFields });
  }

  #toSection({ target, values }: Item<SectionFields>, type?: ViewSectionConstructor<ViewSection>): ViewSection {
    const fitting =
      values.isExplorer !== null
        ? DefaultTreeSection
        : values.isExtensions !== null
          ? ExtensionsViewSection
          : CustomTreeSection;
    return new (type ?? fitting)(new LiveElement(target), this);
  }
}
