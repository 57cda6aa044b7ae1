import com.healthmarketscience.jackcess.*;
import java.io.File;
import java.math.BigDecimal;
import java.nio.file.*;
import java.util.*;
import java.util.stream.*;
import java.util.zip.*;

/**
 * Writes a zip of synthetic databases whose tables gained columns after rows were written, each
 * beside the values that Jackcess reads back from it, as JSON.
 */
public class AddedColumns {
  /** Enough for a column at each bit of the null mask, and in its third byte. */
  static final int COLUMNS = 18;
  static final List<DataType> TYPES = List.of(DataType.BOOLEAN, DataType.BYTE, DataType.INT,
      DataType.LONG, DataType.MONEY, DataType.FLOAT, DataType.DOUBLE, DataType.NUMERIC,
      DataType.TEXT, DataType.MEMO);

  static Object value(DataType type, int n) {
    return switch (type) {
      case BOOLEAN -> n % 3 > 0;
      case BYTE, INT, LONG -> n % 100;
      case MONEY, NUMERIC -> new BigDecimal(n);
      case FLOAT, DOUBLE -> n + 0.5;
      default -> "text " + n;
    };
  }

  static void set(Table table, String name, Object value) throws Exception {
    var field = table.getClass().getDeclaredField(name);
    field.setAccessible(true);
    field.set(table, value);
  }

  /** This Jackcess cannot add a column, so it is made to write a row as if the table had fewer. */
  static void narrow(Table table, List<? extends Column> columns) throws Exception {
    var variable = columns.stream().filter(Column::isVariableLength).toList();
    set(table, "_columns", columns);
    set(table, "_maxColumnCount", (short) columns.size());
    set(table, "_varColumns", variable);
    set(table, "_maxVarColumnCount", (short) variable.size());
  }

  /** Its first column is the number of columns that the row was written with. */
  static Table grown(Database db, String name, List<DataType> types) throws Exception {
    TableBuilder builder = new TableBuilder(name).addColumn(new ColumnBuilder("width", DataType.LONG));
    for (int c = 1; c < COLUMNS; c++) builder.addColumn(new ColumnBuilder("c" + c, types.get(c % types.size())));
    Table table = builder.toTable(db);
    var all = List.copyOf(table.getColumns());
    for (int width = 1; width <= COLUMNS; width++) {
      narrow(table, all.subList(0, width));
      for (int gap = 2; gap <= 3; gap++) {
        Object[] row = new Object[width];
        row[0] = width;
        for (int c = 1; c < width; c++) row[c] = (c + width) % gap == 1 ? null : value(all.get(c).getType(), width * c);
        table.addRow(row);
      }
    }
    return table;
  }

  /** Rows that outgrow their page are moved, and one of those is then deleted. */
  static void edit(Table table) throws Exception {
    for (Row row : table) {
      int width = row.getInt("width");
      if (width % 4 != 0) continue;
      for (int c = 1; c < 4; c++) row.put("c" + c, "é".repeat(200));
      table.updateRow(row);
      if (width == 16) table.deleteRow(row);
    }
  }

  static String json(Object value) {
    return value instanceof String text ? '"' + text + '"' : String.valueOf(value);
  }

  static String readBack(File file) throws Exception {
    List<String> tables = new ArrayList<>();
    try (Database db = DatabaseBuilder.open(file)) {
      for (String name : db.getTableNames()) {
        List<String> rows = new ArrayList<>();
        for (Row row : db.getTable(name))
          rows.add(row.values().stream().map(AddedColumns::json).collect(Collectors.joining(",", "[", "]")));
        tables.add(json(name) + ":" + rows);
      }
    }
    return "{" + String.join(",\n", tables) + "}\n";
  }

  public static void main(String[] args) throws Exception {
    try (var zip = new ZipOutputStream(Files.newOutputStream(Path.of(args[0])))) {
      for (var format : List.of(Database.FileFormat.V2000, Database.FileFormat.V2010)) {
        File file = File.createTempFile("added", format.getFileExtension());
        try (Database db = DatabaseBuilder.create(format, file)) {
          for (DataType type : TYPES) grown(db, type.name().toLowerCase(), List.of(type));
          grown(db, "mixed", List.of(DataType.TEXT, DataType.DOUBLE, DataType.BOOLEAN, DataType.INT, DataType.FLOAT));
          edit(grown(db, "edited", List.of(DataType.TEXT)));
        }
        String name = "a" + format.getFileExtension();
        zip.putNextEntry(new ZipEntry(name));
        Files.copy(file.toPath(), zip);
        zip.putNextEntry(new ZipEntry(name + ".json"));
        zip.write(readBack(file).getBytes("UTF-8"));
        file.delete();
      }
    }
  }
}
