package org.petrichor.numerics;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Disjoint sets of the numbers from 0, each named by its least member. */
public final class Partition {
  private final int[] parent;

  public Partition(int size) {
    parent = IntStream.range(0, size).toArray();
  }

  public int find(int member) {
    int at = member;
    while (parent[at] != at) {
      parent[at] = parent[parent[at]];
      at = parent[at];
    }
    return at;
  }

  /** Joins two sets; false if they were one already. */
  public boolean join(int a, int b) {
    int first = find(a);
    int second = find(b);
    parent[Math.max(first, second)] = Math.min(first, second);
    return first != second;
  }

  /** Joins the sets of all these members. */
  public void joinAll(int[] members) {
    for (int member : members) {
      join(members[0], member);
    }
  }

  /** The sets, each in ascending order, in the order of their least members. */
  public List<List<Integer>> sets() {
    Map<Integer, List<Integer>> sets = new LinkedHashMap<>();
    for (int member = 0; member < parent.length; member++) {
      sets.computeIfAbsent(find(member), unused -> new ArrayList<>()).add(member);
    }
    return List.copyOf(sets.values());
  }
}
