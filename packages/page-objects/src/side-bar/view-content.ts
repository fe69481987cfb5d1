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
/** A predicate by which `ViewContent.getSection` picks a section. It may be called more than once for each. */
type SectionTest = (section: ViewSection) => boolean | PromiseLike<boolean>;

/**
 * The area under the heading of a side bar or of the panel, which holds its sections. Their `getContent()` returns it.
 */
export class ViewContent extends AbstractElement {
  /**
   * Nothing is looked up until a method is called.
   * @param view a side bar or the panel; by default the primary side bar
   */
  constructor(view?: AbstractElement) {
    const sideBar = view ? targetOf(view) : Target.inWorkbench('side bar', locators().SideBarView.constructor);
    super(new LiveElement(sideBar.part('content', locators().ViewContent.constructor)), view);
  }

  /** Whether a progress bar is running at this moment, for the whole view or for any of its sections. */
  @step
  async hasProgress(): Promise<boolean> {
    return readFlag(targetOf(this), fields.has(locators().ViewContent.progress));
  }

  /**
   * Finds a section by its title. If there is none, it throws an error that lists the sections there are.
   * @param title the whole title, in upper or lower case
   * @param type the class to return it as; by default the one that `getSections` would choose
   */
  getSection<T extends ViewSection>(title: string, type?: ViewSectionConstructor<T>): Promise<T>;
  /**
   * Finds the first section that the predicate accepts, and throws if it accepts none.
   * @param type the class to return it as; by default the one that `getSections` would choose
   */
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

  /**
   * All sections, in order. The Explorer's files come as a `DefaultTreeSection`, a list of extensions as an
   * `ExtensionsViewSection`, and anything else as a `CustomTreeSection`.
   */
  @step
  async getSections(): Promise<ViewSection[]> {
    return (await this.#sections().all()).map((item) => this.#toSection(item));
  }

  #sections(): Collection<SectionFields> {
    const { section, defaultView, extensionsView } = locators().ViewContent;
    const sectionFields = {
      label: sectionTitle(),
      // Most methods of a section first check that it is expanded. Reading that with the list saves them a round trip.
      expanded: sectionExpanded(),
      isExplorer: fields.has(defaultView),
      isExtensions: fields.has(extensionsView),
    };
    return new Collection({ owner: targetOf(this), noun: 'section', each: section, fields: sectionFields });
  }

  #toSection({ target, values }: Item<SectionFields>, type?: ViewSectionConstructor<ViewSection>): ViewSection {
    const defaultType =
      values.isExplorer !== null
        ? DefaultTreeSection
        : values.isExtensions !== null
          ? ExtensionsViewSection
          : CustomTreeSection;
    return new (type ?? defaultType)(new LiveElement(target), this);
  }
}
