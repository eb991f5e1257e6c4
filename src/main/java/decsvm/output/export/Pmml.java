package decsvm.output.export;

import decsvm.BadInputException;
import decsvm.metrics.Sigmoid;
import decsvm.tables.readers.Cells;
import java.io.StringWriter;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.transform.OutputKeys;
import javax.xml.transform.Transformer;
import javax.xml.transform.TransformerException;
import javax.xml.transform.TransformerFactory;
import javax.xml.transform.dom.DOMSource;
import javax.xml.transform.stream.StreamResult;
import org.w3c.dom.Document;
import org.w3c.dom.Element;

/**
 * A PMML 4.4 regression whose outputs are margin, probability and prediction, or with more classes
 * the prediction and their probabilities.
 */
public record Pmml(Scorecard card) {
  /** Stands for a run of spaces in a key, and alone for a gap. Readers trim a real space away. */
  private static final String SPACE = "␣";

  public String document() {
    try {
      Document document =
          DocumentBuilderFactory.newDefaultInstance().newDocumentBuilder().newDocument();
      fill(add(document, "PMML", "xmlns", "http://www.dmg.org/PMML-4_4", "version", "4.4"));
      Transformer writer = TransformerFactory.newDefaultInstance().newTransformer();
      writer.setOutputProperty(OutputKeys.INDENT, "yes");
      StringWriter text = new StringWriter();
      writer.transform(new DOMSource(document), new StreamResult(text));
      return text.toString();
    } catch (ParserConfigurationException | TransformerException failure) {
      throw new IllegalStateException(failure);
    }
  }

  private void fill(Element root) {
    add(
        add(root, "Header", "description", "Predicts " + card.preparation().labels().column()),
        "Application",
        "name",
        "deCSVM");
    Element dictionary = add(root, "DataDictionary");
    List<String> classes = card.preparation().labels().classes();
    Element model =
        classes.isEmpty()
            ? add(root, "RegressionModel", "functionName", "regression")
            : add(
                root,
                "RegressionModel",
                "functionName",
                "classification",
                "normalizationMethod",
                "softmax");
    Element schema = add(model, "MiningSchema");
    if (classes.isEmpty()) {
      addOutputs(add(model, "Output"));
    } else {
      addOutputs(add(model, "Output"), classes);
    }
    Element derived = add(model, "LocalTransformations");

    Map<String, Boolean> isNumeric = new HashMap<>();
    for (Scorecard.Term term : card.allTerms()) {
      if (isNumeric.computeIfAbsent(term.column(), unused -> term.isNumeric())
          != term.isNumeric()) {
        throw new BadInputException(
            Cells.quote(term.column())
                + " is read both as a number and as a category, which PMML cannot; export to sql");
      }
    }
    Set<String> declared = new HashSet<>();
    for (Scorecard.Term term :
        card.allTerms().stream().filter(each -> declared.add(each.column())).toList()) {
      Element field =
          add(
              dictionary,
              "DataField",
              "name",
              term.column(),
              "optype",
              term.isNumeric() ? "continuous" : "categorical",
              "dataType",
              term.isNumeric() ? "double" : "string");
      if (term.isNumeric()) {
        Arrays.stream(card.preparation().gaps().numbers())
            .forEach(marker -> add(field, "Value", "value", marker, "property", "missing"));
        add(schema, "MiningField", "name", term.column(), "invalidValueTreatment", "asMissing");
      } else {
        add(schema, "MiningField", "name", term.column(), "missingValueReplacement", SPACE);
      }
    }
    Element target =
        add(
            dictionary,
            "DataField",
            "name",
            free("score"),
            "optype",
            classes.isEmpty() ? "continuous" : "categorical",
            "dataType",
            classes.isEmpty() ? "double" : "string");
    add(schema, "MiningField", "name", target.getAttribute("name"), "usageType", "target");
    if (classes.isEmpty()) {
      addSummands(card, add(model, "RegressionTable", "intercept", card.intercept()), derived);
    }
    List<Scorecard> cards = card.ofClasses();
    for (int at = 0; at < classes.size(); at++) {
      add(target, "Value", "value", classes.get(at));
      addSummands(
          cards.get(at),
          add(
              model,
              "RegressionTable",
              "intercept",
              cards.get(at).intercept(),
              "targetCategory",
              classes.get(at)),
          derived);
    }
  }

  private void addOutputs(Element output, List<String> classes) {
    addOutput(output, free("prediction"), "string", "predictedValue");
    classes.forEach(
        name ->
            addOutput(output, free("probability_" + name), "double", "probability")
                .setAttribute("value", legal(name)));
  }

  private static Element addOutput(Element output, String name, String type, String feature) {
    String scale = type.equals("string") ? "categorical" : "continuous";
    return add(
        output, "OutputField", "name", name, "optype", scale, "dataType", type, "feature", feature);
  }

  private void addSummands(Scorecard of, Element table, Element derived) {
    for (List<Scorecard.Term> factors : of.summands()) {
      List<String> parts =
          factors.stream()
              .map(
                  term ->
                      !term.splits().isEmpty()
                          ? addBuckets(derived, term)
                          : term.isNumeric() ? addNumber(derived, term) : addLookup(derived, term))
              .toList();
      if (parts.size() == 1) {
        add(table, "NumericPredictor", "name", parts.get(0), "coefficient", 1);
      } else {
        String name = fresh("product", derived);
        Element product = add(numberField(derived, name), "Apply", "function", "*");
        parts.forEach(part -> add(product, "FieldRef", "field", part));
        add(table, "NumericPredictor", "name", name, "coefficient", 1);
      }
    }
  }

  /** Returns the name of the field that holds the column's part of the margin. */
  private String addNumber(Element derived, Scorecard.Term term) {
    String part = fresh("part of " + term.column(), derived);
    Element choice = add(numberField(derived, part), "Apply", "function", "if");
    add(add(choice, "Apply", "function", "isMissing"), "FieldRef", "field", term.column());
    constant(choice, term.gap());
    Element sum = choice;
    for (double marker : term.markers()) {
      sum = add(sum, "Apply", "function", "if");
      add(apply(sum, "equal", marker), "FieldRef", "field", term.column());
      constant(sum, term.gap());
    }
    double[] range = term.feature().range();
    for (int place : term.places()) {
      sum = add(sum, "Apply", "function", "+");
      Element value = apply(sum, "*", term.own()[place]);
      value =
          place == 0
              ? value
              : apply(
                  value, place % 2 == 1 ? "min" : "max", term.feature().knots()[(place - 1) / 2]);
      add(
          range.length == 0 ? value : apply(apply(value, "min", range[1]), "max", range[0]),
          "FieldRef",
          "field",
          term.column());
    }
    constant(sum, 0);
    return part;
  }

  private String addBuckets(Element derived, Scorecard.Term term) {
    String part = fresh("part of " + term.column(), derived);
    Element bins = add(numberField(derived, part), "Discretize", "field", term.column());
    List<Double> splits = term.splits();
    for (int at = 1; at < splits.size(); at++) {
      if (!Double.isNaN(term.below(at))) {
        add(
            add(bins, "DiscretizeBin", "binValue", term.below(at)),
            "Interval",
            "closure",
            at == splits.size() - 1 ? "closedClosed" : "closedOpen",
            "leftMargin",
            Math.max(-Double.MAX_VALUE, splits.get(at - 1)),
            "rightMargin",
            Math.min(Double.MAX_VALUE, splits.get(at)));
      }
    }
    return part;
  }

  private Element numberField(Element derived, String name) {
    return add(derived, "DerivedField", "name", name, "optype", "continuous", "dataType", "double");
  }

  /** The same, for a column of categories. */
  private String addLookup(Element derived, Scorecard.Term term) {
    String key = fresh("key of " + term.column(), derived);
    String part = fresh("part of " + term.column(), derived);
    Element text =
        add(derived, "DerivedField", "name", key, "optype", "categorical", "dataType", "string");
    // The mark in front keeps a key from being empty, or from being read as a number.
    Element marked = add(text, "Apply", "function", "concat");
    add(marked, "Constant", "dataType", "string").setTextContent("=");
    Element spaced = add(marked, "Apply", "function", "replace");
    add(
        term.isVerbatim()
            ? spaced
            : add(add(spaced, "Apply", "function", "lowercase"), "Apply", "function", "trimBlanks"),
        "FieldRef",
        "field",
        term.column());
    Stream.of(term.isVerbatim() ? "\\x20" : "[\\s\\p{Z}]+", SPACE)
        .forEach(word -> add(spaced, "Constant", "dataType", "string").setTextContent(word));
    Element map =
        add(numberField(derived, part), "MapValues", "outputColumn", "part", "dataType", "double");
    Map.of("mapMissingTo", term.gap(), "defaultValue", term.unlisted())
        .forEach(
            (name, value) -> {
              if (!value.isNaN()) {
                map.setAttribute(name, value.toString());
              }
            });
    add(map, "FieldColumnPair", "field", key, "column", "key");
    Element rows = add(map, "InlineTable");
    Map<String, Double> parts = new LinkedHashMap<>(term.byKey());
    Stream.concat(Stream.of(" "), card.gapWords().stream().filter(word -> !term.isVerbatim()))
        .forEach(word -> parts.putIfAbsent(word, term.gap()));
    parts.values().removeIf(value -> value.isNaN());
    parts.forEach(
        (word, value) -> {
          Element row = add(rows, "row");
          add(row, "key").setTextContent("=" + legal(word).replace(" ", SPACE));
          add(row, "part").setTextContent(value.toString());
        });
    return part;
  }

  private void addOutputs(Element output) {
    String margin = free("margin");
    addOutput(output, margin, "double", "predictedValue");
    Sigmoid sigmoid = card.plane().sigmoid();
    if (sigmoid != null) {
      Element quotient =
          apply(addOutput(output, free("probability"), "double", "transformedValue"), "/", 1);
      Element odds =
          apply(add(apply(quotient, "+", 1), "Apply", "function", "exp"), "-", -sigmoid.offset());
      add(apply(odds, "*", sigmoid.slope()), "FieldRef", "field", margin);
    }
    Element choice =
        add(
            addOutput(output, free("prediction"), "string", "transformedValue"),
            "Apply",
            "function",
            "if");
    add(
        apply(
            choice,
            "lessThan",
            Math.max(-Double.MAX_VALUE, Math.min(Double.MAX_VALUE, card.threshold()))),
        "FieldRef",
        "field",
        margin);
    for (boolean positive : new boolean[] {true, false}) {
      add(choice, "Constant", "dataType", "string")
          .setTextContent(legal(card.preparation().labels().word(positive)));
    }
  }

  /** A function whose first argument is this number. */
  private static Element apply(Element parent, String function, double first) {
    Element apply = add(parent, "Apply", "function", function);
    constant(apply, first);
    return apply;
  }

  private static void constant(Element parent, double value) {
    Element constant = add(parent, "Constant", "dataType", "double");
    if (Double.isNaN(value)) {
      constant.setAttribute("missing", "true");
    } else {
      constant.setTextContent(Double.toString(value));
    }
  }

  /** A column may be in several products, so derived fields are numbered. */
  private String fresh(String name, Element derived) {
    return free(derived.getChildNodes().getLength() + ": " + name);
  }

  /** The user's columns may have any name. */
  private String free(String name) {
    return card.preparation().columns().contains(name) ? free("new_" + name) : name;
  }

  private static String legal(String text) {
    if (text.chars().anyMatch(code -> code < ' ' || code >= 0xFFFE)) {
      throw new BadInputException(
          Cells.quote(text) + " holds a control character, which XML cannot; export to sql");
    }
    return text;
  }

  private static Element add(org.w3c.dom.Node parent, String tag, Object... attributes) {
    Element element =
        (parent instanceof Document document ? document : parent.getOwnerDocument())
            .createElement(tag);
    for (int at = 0; at < attributes.length; at += 2) {
      element.setAttribute(attributes[at].toString(), legal(attributes[at + 1].toString()));
    }
    parent.appendChild(element);
    return element;
  }
}
