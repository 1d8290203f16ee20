package io.refractd.format.file;

import static io.refractd.format.file.ScratchFile.PAGE_LONGS;

import io.refractd.format.file.ScratchFile.Page;
import java.util.Arrays;

/** A list of numbers that may be far larger than the heap. It is fastest if used in order. */
public final class PagedLongs {
  private static final int PAGE_BITS = Integer.numberOfTrailingZeros(PAGE_LONGS);

  private final ScratchFile scratch;
  private Page[] pages = new Page[1];
  private long size;

  public PagedLongs(ScratchFile scratch) {
    this.scratch = scratch;
  }

  public long size() {
    return size;
  }

  /** Drops all from an index on. */
  public void truncate(long index) {
    size = index;
  }

  public PagedLongs add(long value) {
    int number = (int) (size >> PAGE_BITS);
    int at = (int) size & (PAGE_LONGS - 1);
    if (number == pages.length) {
      pages = Arrays.copyOf(pages, 2 * number);
    }
    if (pages[number] == null) {
      pages[number] = new Page();
    }
    Page page = pages[number];
    long[] longs = page.longs;
    if (at >= longs.length) {
      longs = scratch.fetch(page, number == 0 ? at + 4 : PAGE_LONGS);
    }
    longs[at] = value;
    page.isChanged = true;
    size++;
    return this;
  }

  public PagedLongs addDouble(double value) {
    return add(Double.doubleToRawLongBits(value));
  }

  public long get(long index) {
    Page page = pages[(int) (index >> PAGE_BITS)];
    int at = (int) index & (PAGE_LONGS - 1);
    long[] longs = page.longs;
    return (at < longs.length ? longs : scratch.fetch(page, 0))[at];
  }

  public double getDouble(long index) {
    return Double.longBitsToDouble(get(index));
  }
}
