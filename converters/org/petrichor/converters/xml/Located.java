package org.petrichor.converters.xml;

import jakarta.xml.bind.annotation.XmlTransient;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.petrichor.source.Location;

/** An element that knows where it starts. JAXB sees all names in lower case. */
@XmlTransient
public abstract class Located {
  private @Nullable Location at;
  private String bare = "";

  public Location at() {
    return Objects.requireNonNull(at);
  }

  /** What stands directly in the element, outside any child. */
  public String bare() {
    return bare;
  }

  void start(Location location) {
    at = location;
  }

  void end(String text) {
    bare = text;
  }
}
