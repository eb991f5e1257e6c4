package decsvm.ml;

import decsvm.BadInputException;
import decsvm.internals.Stages;
import decsvm.options.Option;
import decsvm.options.Options;
import decsvm.options.Place;
import decsvm.options.Type;
import java.io.Serializable;
import java.util.HashMap;
import java.util.Objects;
import org.apache.spark.ml.param.BooleanParam;
import org.apache.spark.ml.param.DoubleArrayParam;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.LongParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;
import org.apache.spark.ml.param.StringArrayParam;
import scala.runtime.AbstractFunction1;

/** The params that the estimator and its model share, made from {@link Options} for one stage. */
final class ParamSet implements Serializable {
  private static final long serialVersionUID = 1L;

  private final HashMap<String, Param<?>> byKey = new HashMap<>();

  ParamSet(Params owner) {
    Options.in(Place.STAGE).forEach(option -> byKey.put(option.key(), param(owner, option)));
  }

  private static Param<?> param(Params owner, Option<?> option) {
    String key = option.key();
    String help = option.fullHelp();
    return switch (option.type().form()) {
      case SWITCH -> new BooleanParam(owner.uid(), key, help);
      case INT -> new IntParam(owner.uid(), key, help, new Validator<>(key));
      case LONG -> new LongParam(owner.uid(), key, help, new Validator<>(key));
      case NUMBER -> new DoubleParam(owner.uid(), key, help, new Validator<>(key));
      case NUMBERS -> new DoubleArrayParam(owner, key, help, new Validator<>(key));
      case TEXT -> new Param<String>(owner.uid(), key, help, new Validator<>(key));
      case TEXTS -> new StringArrayParam(owner, key, help, new Validator<>(key));
    };
  }

  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"}) // A test calls every accessor.
  <P extends Param<?>> P of(Option<?> option) {
    return (P) Objects.requireNonNull(byKey.get(option.key()));
  }

  void setDefaults(Params stage) {
    for (Option<?> option : Options.in(Place.STAGE)) {
      Object value = option.byDefault();
      if (value != null && !option.repeats()) {
        Stages.setDefault(stage, this.<Param<Object>>of(option), Type.toParam(value));
      }
    }
  }

  /** It holds the option's key alone, since a stage is sent to executors. */
  private static final class Validator<T> extends AbstractFunction1<T, Object>
      implements Serializable {
    private static final long serialVersionUID = 1L;

    private final String key;

    Validator(String key) {
      this.key = key;
    }

    @Override
    public Object apply(T value) {
      try {
        Options.in(Place.STAGE).stream()
            .filter(option -> option.key().equals(key))
            .forEach(option -> option.parse(Type.typed(value)));
        return true;
      } catch (BadInputException refused) {
        return false;
      }
    }
  }
}
