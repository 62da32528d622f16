package org.petrichor.statespace;

import java.util.Arrays;

/** Numbers markings in the order that they are added. They are packed, with no object for each. */
public final class MarkingStore {
  private static final int PAGE_SHIFT = 14;
  private static final int PAGE = 1 << PAGE_SHIFT;
  private static final int FIRST_TABLE = 64;
  private static final int LARGEST_TABLE = 1 << 30;

  private Layout layout;
  private long[][] pages = {new long[0]};

  /**
   * Open addressing. A slot holds a marking's number plus one in the bits that index the table, and
   * more of its hash in the rest, so that a collision seldom reads a marking.
   */
  private int[] table = new int[FIRST_TABLE];

  private long[] key;
  private int size;

  /** Keeps the compiler from dropping the reads of {@link #prefetch}. */
  int prefetched;

  public MarkingStore(int places) {
    layout = Layout.of(places);
    key = new long[layout.words];
  }

  public int size() {
    return size;
  }

  /** The marking's number, which is {@code size() - 1} afterwards if it is new. */
  public int add(int[] marking) {
    if (!layout.pack(marking, key, 0)) {
      repack(layout.widenedFor(marking));
      layout.pack(marking, key, 0);
    }
    return addPacked(key, 0);
  }

  /** The marking's number, or -1. */
  public int find(int[] marking) {
    return layout.pack(marking, key, 0) ? numberIn(slotOf(key, 0, hash(key, 0))) : -1;
  }

  /** Copies a marking out. Safe from several threads while nothing is being added. */
  public void read(int number, int[] marking) {
    layout.unpack(page(number), offset(number), marking);
  }

  public int tokens(int number, int place) {
    return layout.tokens(page(number), offset(number), place);
  }

  /** The most tokens in each place among the first markings. */
  int[] maxima(int markings) {
    int[] maxima = new int[layout.places()];
    for (int number = 0; number < markings; number++) {
      for (int place = 0; place < maxima.length; place++) {
        maxima[place] = Math.max(maxima[place], tokens(number, place));
      }
    }
    return maxima;
  }

  /** Forgets every marking but keeps the layout. */
  void clear() {
    size = 0;
    table = new int[FIRST_TABLE];
  }

  /** Frees the table. Markings can still be read, but no longer added or found. */
  void freeze() {
    table = new int[0];
  }

  Layout layout() {
    return layout;
  }

  long[] page(int number) {
    return pages[number >>> PAGE_SHIFT];
  }

  int offset(int number) {
    return (number & (PAGE - 1)) * layout.words;
  }

  /** Reads the slot that a lookup will start at, so that several can be fetched at once. */
  void prefetch(long[] packed, int from) {
    prefetched += table[hash(packed, from) & (table.length - 1)];
  }

  int addPacked(long[] packed, int from) {
    int hash = hash(packed, from);
    int slot = slotOf(packed, from, hash);
    if (table[slot] != 0) {
      return numberIn(slot);
    }
    append(packed, from);
    table[slot] = (hash & -table.length) | size;
    if (size > table.length / 2 && table.length < LARGEST_TABLE) {
      rehash(2 * table.length);
    }
    return size - 1;
  }

  private int numberIn(int slot) {
    return (table[slot] & (table.length - 1)) - 1;
  }

  private int slotOf(long[] packed, int from, int hash) {
    int mask = table.length - 1;
    int slot = hash & mask;
    while (table[slot] != 0
        && (((table[slot] ^ hash) & ~mask) != 0 || !holds(numberIn(slot), packed, from))) {
      slot = (slot + 1) & mask;
    }
    return slot;
  }

  private boolean holds(int number, long[] packed, int from) {
    long[] page = page(number);
    int offset = offset(number);
    for (int word = 0; word < layout.words; word++) {
      if (page[offset + word] != packed[from + word]) {
        return false;
      }
    }
    return true;
  }

  private int hash(long[] packed, int from) {
    long hash = 0;
    for (int word = 0; word < layout.words; word++) {
      hash = (hash ^ packed[from + word]) * 0x9E3779B97F4A7C15L;
      hash ^= hash >>> 32;
    }
    return (int) ((hash * 0xD6E8FEB86659FD93L) >>> 32);
  }

  private void append(long[] packed, int from) {
    int page = size >>> PAGE_SHIFT;
    if (page == pages.length) {
      pages = Arrays.copyOf(pages, 2 * page);
      Arrays.fill(pages, page, pages.length, new long[0]);
    }
    int offset = offset(size);
    if (offset + layout.words > pages[page].length) {
      // The first page grows by doubling, as most stores stay small.
      int markings = page > 0 ? PAGE : Math.min(PAGE, Math.max(16, 2 * size));
      pages[page] = Arrays.copyOf(pages[page], markings * layout.words);
    }
    System.arraycopy(packed, from, pages[page], offset, layout.words);
    size++;
  }

  private void rehash(int length) {
    table = new int[length];
    for (int number = 0; number < size; number++) {
      int hash = hash(page(number), offset(number));
      int slot = hash & (length - 1);
      while (table[slot] != 0) {
        slot = (slot + 1) & (length - 1);
      }
      table[slot] = (hash & -length) | (number + 1);
    }
  }

  private void repack(Layout wider) {
    int[] marking = new int[layout.places()];
    for (int page = 0; page < pages.length; page++) {
      int markings = pages[page].length / layout.words;
      long[] repacked = new long[markings * wider.words];
      for (int i = 0; i < markings; i++) {
        layout.unpack(pages[page], i * layout.words, marking);
        wider.pack(marking, repacked, i * wider.words);
      }
      pages[page] = repacked;
    }
    layout = wider;
    key = new long[wider.words];
    rehash(table.length);
  }
}
