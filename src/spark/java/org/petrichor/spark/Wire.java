package org.petrichor.spark;

import com.esotericsoftware.kryo.kryo5.Kryo;
import com.esotericsoftware.kryo.kryo5.Serializer;
import com.esotericsoftware.kryo.kryo5.io.Input;
import com.esotericsoftware.kryo.kryo5.io.Output;
import com.esotericsoftware.kryo.kryo5.objenesis.strategy.StdInstantiatorStrategy;
import com.esotericsoftware.kryo.kryo5.util.DefaultInstantiatorStrategy;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;

/**
 * Copies jobs, options and rows field by field, so that none of them has to know of Spark. The
 * bytes pass only between a driver and its own executors.
 */
final class Wire {
  private Wire() {}

  static byte[] write(Object value) {
    try (Output output = new Output(1024, -1)) {
      kryo().writeClassAndObject(output, value);
      return output.toBytes();
    }
  }

  static <T> T read(byte[] bytes, Class<T> type) {
    try (Input input = new Input(bytes)) {
      return type.cast(kryo().readClassAndObject(input));
    }
  }

  private static Kryo kryo() {
    Kryo kryo = new Kryo();
    kryo.setClassLoader(Wire.class.getClassLoader());
    kryo.setRegistrationRequired(false);
    kryo.setInstantiatorStrategy(new DefaultInstantiatorStrategy(new StdInstantiatorStrategy()));

    kryo.addDefaultSerializer(
        Path.class, new Substitute<Path, String>(String.class, Path::toString, Path::of));
    kryo.addDefaultSerializer(
        Map.Entry.class,
        new Substitute<Map.Entry<?, ?>, Object[]>(
            Object[].class,
            entry -> new Object[] {entry.getKey(), entry.getValue()},
            pair -> Map.entry(pair[0], pair[1])));
    kryo.addDefaultSerializer(
        Collections.unmodifiableMap(new HashMap<>()).getClass(),
        new Substitute<Map<?, ?>, Object>(
            Object.class, map -> new LinkedHashMap<>(map), map -> (Map<?, ?>) map));
    return kryo;
  }

  /** Sends a stand-in for a type whose fields are closed to reflection. */
  private static final class Substitute<T, S> extends Serializer<T> {
    private final Class<S> type;
    private final Function<T, S> there;
    private final Function<S, T> back;

    Substitute(Class<S> type, Function<T, S> there, Function<S, T> back) {
      this.type = type;
      this.there = there;
      this.back = back;
    }

    @Override
    public void write(Kryo kryo, Output output, T value) {
      kryo.writeClassAndObject(output, there.apply(value));
    }

    @Override
    public T read(Kryo kryo, Input input, Class<? extends T> written) {
      return back.apply(type.cast(kryo.readClassAndObject(input)));
    }
  }
}
