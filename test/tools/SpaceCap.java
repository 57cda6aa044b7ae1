import com.healthmarketscience.jackcess.*;
import java.io.File;
import java.nio.charset.StandardCharsets;
import java.text.SimpleDateFormat;
import java.util.*;
import java.util.regex.*;
import org.apache.commons.csv.*;

/**
 * A database that enforces keys and widths, as SpaceCap's does.
 *   create DATABASE FOLDER           builds it from the folder's schema.csv and TABLE.csv files
 *   replace DATABASE EXPORT PLACE... carries out the steps of docs/export.md, with the places that
 *                                    the export's warnings name, and prints how many rows went in
 */
public class SpaceCap {
  static List<Map<String, String>> rowsOf(File file) throws Exception {
    List<Map<String, String>> rows = new ArrayList<>();
    for (CSVRecord row : CSVParser.parse(file, StandardCharsets.UTF_8, CSVFormat.RFC4180.withHeader()))
      rows.add(new HashMap<>(row.toMap()));
    return rows;
  }

  /** Throws if the table lacks one of the columns, or rejects the row. */
  static void append(Table table, Map<String, String> row) throws Exception {
    Map<String, Object> values = new HashMap<>();
    for (var cell : row.entrySet()) {
      boolean isDate = table.getColumn(cell.getKey()).getType() == DataType.SHORT_DATE_TIME;
      String text = cell.getValue();
      if (!text.isEmpty())
        values.put(cell.getKey(), isDate ? new SimpleDateFormat("yyyy-MM-dd HH:mm:ss").parse(text) : text);
    }
    table.addRowFromMap(values);
  }

  static void create(File file, File folder) throws Exception {
    Map<String, List<Map<String, String>>> schema = new LinkedHashMap<>();
    for (var column : rowsOf(new File(folder, "schema.csv")))
      schema.computeIfAbsent(column.get("table"), name -> new ArrayList<>()).add(column);
    try (Database db = new DatabaseBuilder(file).setFileFormat(Database.FileFormat.V2000).setAutoSync(false).create()) {
      for (String name : schema.keySet()) {
        TableBuilder builder = new TableBuilder(name);
        List<String> key = new ArrayList<>();
        for (var one : schema.get(name)) {
          ColumnBuilder column = new ColumnBuilder(one.get("column"), DataType.valueOf(one.get("type").toUpperCase()));
          if (one.get("type").equals("text")) column.setLengthInUnits(Integer.parseInt(one.get("characters")));
          if (one.get("primary_key").equals("yes")) key.add(one.get("column"));
          builder.addColumn(column);
        }
        if (!key.isEmpty()) builder.setPrimaryKey(key.toArray(String[]::new));
        Table table = builder.toTable(db);
        for (var row : rowsOf(new File(folder, name + ".csv"))) append(table, row);
      }
    }
  }

  /** Removes an added column, or the apostrophe of a cell. */
  static void mend(Map<String, List<Map<String, String>>> loaded, String place) {
    Matcher at = Pattern.compile("(\\w+)\\.csv, (?:row (\\d+), )?column (\\w+)").matcher(place);
    if (!at.matches()) return;
    var rows = loaded.get(at.group(1));
    if (at.group(2) == null) rows.forEach(row -> row.remove(at.group(3)));
    else rows.get(Integer.parseInt(at.group(2)) - 2).compute(at.group(3), (name, text) -> text.replaceFirst("^'", ""));
  }

  static String keyOf(Table table, Map<String, ?> row) {
    return table.getPrimaryKeyIndex().getColumns().stream().map(one -> "" + row.get(one.getName())).toList().toString();
  }

  static void replace(File file, File export, List<String> places) throws Exception {
    Map<String, List<Map<String, String>>> loaded = new TreeMap<>();
    for (File csv : export.listFiles((folder, name) -> name.endsWith(".csv")))
      loaded.put(csv.getName().replace(".csv", ""), rowsOf(csv));
    for (String place : places) mend(loaded, place);
    List<String> newIds = loaded.remove("ids").stream().map(row -> row.get("new_grp_id")).toList();
    List<String> groups = loaded.get("grp").stream().map(row -> row.get("grp_id")).toList();
    int appended = 0;
    try (Database db = new DatabaseBuilder(file).setAutoSync(false).open()) {
      for (Row row : db.getTable("grp"))
        if (newIds.contains("" + row.get("grp_id"))) throw new IllegalStateException("A new id is in use: " + row);
      for (String name : loaded.keySet()) {
        Table table = db.getTable(name);
        boolean isOfGroups = table.getColumns().stream().anyMatch(column -> column.getName().equals("grp_id"));
        Set<String> keys = new HashSet<>();
        for (Row row : table) {
          if (!isOfGroups) keys.add(keyOf(table, row));
          else if (groups.contains("" + row.get("grp_id"))) table.deleteRow(row);
        }
        for (var row : loaded.get(name)) {
          if (!isOfGroups && keys.contains(keyOf(table, row))) continue;
          append(table, row);
          appended++;
        }
      }
    }
    System.out.println(appended);
  }

  public static void main(String[] args) throws Exception {
    if (args[0].equals("create")) create(new File(args[1]), new File(args[2]));
    else replace(new File(args[1]), new File(args[2]), List.of(args).subList(3, args.length));
  }
}
